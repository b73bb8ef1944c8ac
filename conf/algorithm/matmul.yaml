matmul: {}
