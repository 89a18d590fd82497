"use strict";
const collator = new Intl.Collator("en", { numeric: true });

function sortBy(head) {
  const body = head.closest("table").tBodies[0];
  const sign = head.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  const compare = head.classList.contains("number") ? (a, b) => a - b : collator.compare;
  const key = (row) => {
    const cell = row.cells[head.cellIndex];
    return cell.textContent && (cell.dataset.order ?? cell.textContent);
  };
  for (const other of head.parentNode.cells) other.removeAttribute("aria-sort");
  head.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  // Blank cells go last either way.
  body.append(...[...body.rows].sort((a, b) => !key(a) - !key(b) || sign * compare(key(a), key(b))));
}

for (const head of document.querySelectorAll("table:has(tbody tr + tr) th")) {
  const button = document.createElement("button");
  button.append(...head.childNodes);
  head.append(button);
  head.addEventListener("click", () => sortBy(head));
}

function addSearch(table) {
  const rows = [...table.tBodies[0].rows];
  const plain = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  const box = Object.assign(document.createElement("input"), { type: "search", placeholder: "Search these rows" });
  const [line, count] = [document.createElement("p"), document.createElement("output")];
  box.setAttribute("aria-label", box.placeholder);
  box.addEventListener("input", () => {
    const wanted = plain(box.value).split(/\s+/).filter(Boolean);
    for (const row of rows) {
      const text = plain([...row.cells].map((cell) => cell.textContent).join(" "));
      row.hidden = !wanted.every((word) => text.includes(word));
    }
    count.value = wanted.length ? `${rows.filter((row) => !row.hidden).length} of ${rows.length} rows` : "";
  });
  line.className = "search";
  line.append(box, count);
  table.closest("figure").prepend(line);
}

// Voyages are looked up by name however few they are.
document.querySelectorAll("table:has(tbody tr:nth-child(11)), #voyages table:has(tbody tr + tr)").forEach(addSearch);

// A figure that the edge cuts can read as another. On a phone, the style sets a table that is too wide as cards.
function fit(figure) {
  const [frame, table] = [figure.querySelector(".scroll"), figure.querySelector("table")];
  const overflows = () => frame.scrollWidth > frame.clientWidth + 1;
  table?.classList.remove("cards");
  if (table && overflows()) {
    const heads = [...table.tHead.rows[0].cells].map((head) => head.textContent);
    for (const cell of table.querySelectorAll("td")) cell.dataset.head = heads[cell.cellIndex];
    table.classList.add("cards");
  }
  figure.classList.toggle("wide", overflows());
}
const fitAll = (within) => within.querySelectorAll("figure").forEach(fit);
let fittedWidth = innerWidth;
addEventListener("resize", () => {
  if (fittedWidth !== innerWidth) fitAll(document); // a phone's height changes as it scrolls
  fittedWidth = innerWidth;
});
addEventListener("toggle", (event) => fitAll(event.target), true);
fitAll(document);

function openFold(hash) {
  const target = document.getElementById(hash.slice(1));
  for (let fold = target?.closest("details"); fold; fold = fold.parentNode.closest("details")) fold.open = true;
}
// A link to the place that the address already has changes no hash.
addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='#']");
  if (link) openFold(link.hash);
});
addEventListener("hashchange", () => openFold(location.hash));
openFold(location.hash);
