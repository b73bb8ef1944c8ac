// The table of instances. Only one page of it is ever in the document, so any number of rows stays quick.
const data = JSON.parse(document.getElementById("instance-data").textContent);
const byId = (id) => document.getElementById(id);
const [table, frame, filter, count] = ["instance-table", "instance-frame", "filter", "count"].map(byId);
const [previous, next, others] = ["previous", "next", "others"].map(byId);
const algorithms = [...new Set(data.groups.filter(Boolean))];
const PAGE = 50;
const bold = new Set(data.bold.map(String));
const everyone = data.rows.map((_, index) => index);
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
  const unseen = algorithms.length - (endAlgorithm - firstAlgorithm);
  others.hidden = unseen === 0;
  others.textContent = `Other algorithms: ${unseen} of ${algorithms.length} do not fit`;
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
    cell.classList.toggle("number", numeric[column] ?? false);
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
  const box = cell.appendChild(document.createElement("div"));
  const runs = box.appendChild(document.createElement("table"));
  const own = data.cases[index];
  addRow(runs.createTHead(), [...data.runHeadings, ""], data.runNumeric, "th");
  const body = runs.createTBody();
  own.runs.forEach((run) => (addRow(body, run, data.runNumeric).lastChild.className = "message"));
  const addLine = (tag, text) => (box.appendChild(document.createElement(tag)).textContent = text);
  if (own.read) addLine("p", `Read as ${own.read}.`);
  if (own.commands) addLine("p", "To run this case again, in the folder from which the report was made:");
  (own.commands ?? []).forEach((command) => addLine("pre", command));
}

// The closing rows cover the rows that the filter leaves. totals.py says what each kind shows.
function drawTotals() {
  const visible = new Set(shown), foot = table.createTFoot();
  foot.replaceChildren();
  for (const total of data.totals) {
    const kept = total.rows.flatMap((row, at) => (visible.has(row) ? [at] : []));
    if (!kept.length) continue;
    const texts = data.headings.map(() => "");
    let counted = 0;
    for (const [column, all] of Object.entries(total.values)) {
      const values = kept.map((at) => all[at]).filter((value) => value !== null).map(Number);
      texts[column] = totalText(total.kind, values, kept.length);
      counted = values.length;
    }
    texts[0] = total.problem;
    texts[data.titleColumn] = total.kind === "shared mean" ? `${total.title} on ${counted} of ${kept.length}` : total.title;
    addMainRow(foot, texts);
  }
}

function totalText(kind, values, instances) {
  const sum = values.reduce((a, b) => a + b, 0);
  if (kind === "count") return String(sum);
  if (kind === "out of") return `${sum} of ${values.length}`;
  if (!values.length) return "–";
  const mean = percent(sum / values.length);
  return kind === "mean" && values.length < instances ? `${mean} (${values.length})` : mean;
}

function percent(share) {
  if (share === Infinity) return "∞";
  return share > 0 && share < 5e-5 ? "0.00+" : (100 * share).toFixed(2);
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
  const names = (index) => data.rows[index].filter((_, column) => !data.numeric[column]);
  const text = (index) => [...names(index), ...(data.cases[index].words ?? [])].join(" ").toLowerCase();
  shown = words.length ? order.filter((index) => words.every((word) => text(index).includes(word))) : order;
  page = 0;
  drawTotals();
  draw();
}

// A first click puts the best first. Rows without a value stay last.
function sort(column) {
  direction = column === sortedBy ? -direction : data.highFirst[column] ? -1 : 1;
  sortedBy = column;
  const ranks = data.ranks[column];
  const byRank = (a, b) => (ranks[a] === null) - (ranks[b] === null) || direction * (ranks[a] - ranks[b]);
  const byText = (a, b) => direction * collator.compare(data.rows[a][column], data.rows[b][column]);
  order = [...everyone].sort(ranks ? byRank : byText);
  headings.forEach((cell, i) => (cell.ariaSort = i !== column ? null : direction > 0 ? "ascending" : "descending"));
  select();
}

// The filter lives in the history, and not in the browser's memory of forms, so that Back brings box and rows together.
const rememberFilter = () => history.replaceState({ filter: filter.value }, "");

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
byId("instance-note").textContent = data.note;
others.onclick = () => ((firstAlgorithm = endAlgorithm % algorithms.length), fit());
window.onresize = fit;
filter.oninput = () => (rememberFilter(), select());
window.onhashchange = rememberFilter;
window.onpageshow = () => ((filter.value = history.state?.filter ?? ""), select());
previous.onclick = () => (page--, draw());
next.onclick = () => (page++, draw());
select();
