// The table of instances. Only one page of it is ever in the document, so any number of rows stays quick.
const data = JSON.parse(document.getElementById("instance-data").textContent);
const byId = (id) => document.getElementById(id);
const [table, frame, filter, count] = ["instance-table", "instance-frame", "filter", "count"].map(byId);
const [previous, next, others] = ["previous", "next", "others"].map(byId);
const algorithms = [...new Set(data.groups.filter(Boolean))];
const PAGE = 50;
const bold = new Set(data.bold.map(String));
const everyone = data.runs.map((_, index) => index);
const collator = new Intl.Collator(undefined, { numeric: true });
let order = everyone, shown = everyone, page = 0, sortedBy = -1, direction = 1;
let firstAlgorithm = 0, endAlgorithm = algorithms.length;

// Show as many algorithms as fit the width. A button leads on to the others.
function fit() {
  const show = () => table.querySelectorAll("[data-algorithm]").forEach((cell) => {
    cell.hidden = cell.dataset.algorithm < firstAlgorithm || cell.dataset.algorithm >= endAlgorithm;
  });
  endAlgorithm = algorithms.length;
  for (show(); endAlgorithm > firstAlgorithm + 1 && table.offsetWidth > frame.clientWidth; show()) endAlgorithm--;
  others.hidden = endAlgorithm - firstAlgorithm === algorithms.length;
}

function addMainRow(parent, texts, tag = "td") {
  const row = addRow(parent, texts, data.numeric, tag);
  data.groups.forEach((group, column) => group && (row.cells[column].dataset.algorithm = algorithms.indexOf(group)));
  return row;
}

function addRow(parent, texts, numeric, tag = "td") {
  const row = parent.insertRow();
  texts.forEach((text, column) => {
    const cell = row.appendChild(document.createElement(tag));
    cell.textContent = text;
    cell.classList.toggle("number", numeric[column]);
  });
  return row;
}

function toggleRuns(row, index) {
  const open = row.ariaExpanded === "true";
  row.ariaExpanded = String(!open);
  if (open) return row.nextSibling.remove();
  const holder = table.tBodies[0].insertRow(row.sectionRowIndex + 1);
  holder.className = "runs";
  const cell = holder.insertCell();
  cell.colSpan = data.headings.length;
  const runs = cell.appendChild(document.createElement("table"));
  addRow(runs.createTHead(), data.runHeadings, data.runNumeric, "th");
  const body = runs.createTBody();
  data.runs[index].forEach((run) => addRow(body, run, data.runNumeric));
}

function draw() {
  const first = page * PAGE, last = Math.min(first + PAGE, shown.length), body = table.tBodies[0];
  body.replaceChildren();
  for (const index of shown.slice(first, last)) {
    const row = addMainRow(body, data.rows[index]);
    [...row.cells].forEach((cell, column) => cell.classList.toggle("best", bold.has(`${index},${column}`)));
    row.tabIndex = 0;
    row.ariaExpanded = "false";
    row.onclick = () => toggleRuns(row, index);
    row.onkeydown = (event) => event.key === "Enter" && toggleRuns(row, index);
  }
  count.textContent = `${Math.min(first + 1, last)} to ${last} of ${shown.length}`;
  previous.disabled = page === 0;
  next.disabled = last === shown.length;
  fit();
}

function select() {
  const words = filter.value.toLowerCase().split(/\s+/).filter(Boolean);
  const names = (index) => data.rows[index].filter((_, column) => !data.numeric[column]).join(" ").toLowerCase();
  shown = words.length ? order.filter((index) => words.every((word) => names(index).includes(word))) : order;
  page = 0;
  draw();
}

function sort(column) {
  direction = column === sortedBy ? -direction : 1;
  sortedBy = column;
  const texts = data.rows.map((row) => row[column]);
  const numbers = texts.map((text) => parseFloat(text.replace("∞", "Infinity")));
  const byNumber = (a, b) => isNaN(numbers[a]) - isNaN(numbers[b]) || direction * (numbers[a] - numbers[b]) || 0;
  order = [...everyone].sort(data.numeric[column] ? byNumber : (a, b) => direction * collator.compare(texts[a], texts[b]));
  headings.forEach((cell, i) => (cell.ariaSort = i !== column ? null : direction > 0 ? "ascending" : "descending"));
  select();
}

const over = table.createTHead().insertRow();
for (const group of new Set(data.groups)) {
  const cell = over.appendChild(document.createElement("th"));
  cell.textContent = group;
  cell.colSpan = data.groups.filter((other) => other === group).length;
  if (group) {
    cell.className = "group";
    cell.dataset.algorithm = algorithms.indexOf(group);
  }
}
const headings = [...addMainRow(table.tHead, data.headings, "th").cells];
headings.forEach((cell, column) => {
  cell.tabIndex = 0;
  cell.onclick = () => sort(column);
  cell.onkeydown = (event) => event.key === "Enter" && sort(column);
});
table.createTBody();
data.rows.slice(everyone.length).forEach((row) => addMainRow(table.createTFoot(), row));
byId("instance-note").textContent = data.note;
others.onclick = () => ((firstAlgorithm = endAlgorithm % algorithms.length), fit());
window.onresize = fit;
filter.oninput = select;
previous.onclick = () => (page--, draw());
next.onclick = () => (page++, draw());
draw();
