from vobench.cli import main

raise SystemExit(main())
