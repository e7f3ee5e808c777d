function sortBy(header) {
  const table = header.closest("table");
  const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  table.querySelectorAll("th").forEach((other) => other.removeAttribute("aria-sort"));
  header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const compare = (a, b) => {
    if (!("value" in a.dataset)) {
      return sign * a.textContent.localeCompare(b.textContent, undefined, { numeric: true });
    }
    const [x, y] = [a, b].map((cell) => Number(cell.dataset.value.replace("inf", "Infinity")));
    return isNaN(x) - isNaN(y) || sign * (x - y); // blanks go last
  };
  const body = table.tBodies[0];
  const column = header.cellIndex;
  body.append(...[...body.rows].sort((a, b) => compare(a.cells[column], b.cells[column])));
}

document.querySelectorAll(".sortable th").forEach((header) => {
  header.addEventListener("click", () => sortBy(header));
});

// On paper nothing scrolls or unfolds, so wide tables shrink to the page.
window.addEventListener("beforeprint", () => {
  document.querySelectorAll("details").forEach((details) => (details.open = true));
  document.querySelectorAll(".sortable").forEach((table) => {
    table.style.zoom = "";
    table.style.zoom = Math.min(1, (table.closest(".wide") ? 1350 : 980) / table.scrollWidth);
  });
});
window.addEventListener("afterprint", () => {
  document.querySelectorAll(".sortable").forEach((table) => (table.style.zoom = ""));
});
