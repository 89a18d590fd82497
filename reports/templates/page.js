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
