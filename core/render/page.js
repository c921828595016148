"use strict";
// Sorting, filtering and hovering for a report. Users' text is only ever read and set as text, never as markup.

// "<0.0001" is a small p value.
function numberIn(text) {
  const bare = text.replace(/^</, "");
  return bare.trim() === "" ? NaN : Number(bare);
}

const collator = new Intl.Collator("en", { numeric: true });

// Numbers come before words.
function compareCells(a, b) {
  const [x, y] = [numberIn(a), numberIn(b)];
  if (isNaN(x) !== isNaN(y)) return isNaN(x) ? 1 : -1;
  if (isNaN(x)) return collator.compare(a, b);
  return x - y || Number(b.startsWith("<")) - Number(a.startsWith("<"));
}

// A click on a heading sorts upwards, the next downwards, and the third restores the order. Empty cells stay last.
function addSorting(table, rows) {
  const headings = [...table.tHead.rows[0].cells];
  headings.forEach((heading, column) => {
    const button = document.createElement("button");
    button.append(...heading.childNodes);
    button.title = "Sort by this column";
    heading.append(button);
    heading.addEventListener("click", () => {
      const before = heading.getAttribute("aria-sort");
      const sign = before === null ? 1 : before === "ascending" ? -1 : 0;
      for (const other of headings) other.removeAttribute("aria-sort");
      if (sign !== 0) heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      const sorted = rows.slice();
      if (sign !== 0) {
        sorted.sort(({ texts: a }, { texts: b }) =>
          Number(a[column] === "") - Number(b[column] === "") || sign * compareCells(a[column], b[column]));
      }
      for (const row of sorted) table.tBodies[0].append(row.element);
    });
  });
}

// A list of the values if they are few and repeat. Else a box for a part of the text, or for a bound such as "< 0.5".
function makeFilter(texts) {
  const values = [...new Set(texts)].sort(compareCells);
  if (values.length <= 12 && 2 * values.length <= texts.length) {
    const control = document.createElement("select");
    control.append(new Option("all"), ...values.map((value) => new Option(value === "" ? "(empty)" : value)));
    return { control, passes: (text) => control.selectedIndex === 0 || text === values[control.selectedIndex - 1] };
  }
  const control = document.createElement("input");
  control.placeholder = "filter";
  control.title = "Type a part of the text, or a bound such as < 0.5 or >= 2";
  const passes = (text) => {
    const wanted = control.value.trim().toLowerCase();
    const [, relation, rest] = wanted.match(/^([<>]=?|=)(.*)$/) ?? [];
    const bound = numberIn(rest ?? "");
    if (isNaN(bound)) return text.toLowerCase().includes(wanted);
    const difference = numberIn(text) - bound;
    const sign = difference < 0 || (difference === 0 && text.startsWith("<")) ? "<" : difference > 0 ? ">" : "=";
    return !isNaN(difference) && relation.includes(sign);
  };
  return { control, passes };
}

function addFilters(table, rows) {
  const headings = [...table.tHead.rows[0].cells];
  const line = table.tHead.insertRow();
  const count = document.createElement("p");
  count.className = "note count";
  table.parentElement.after(count);
  const filters = headings.map((heading, column) => {
    const filter = makeFilter(rows.map((row) => row.texts[column]));
    filter.control.setAttribute("aria-label", "Filter " + heading.textContent);
    line.insertCell().append(filter.control);
    return filter;
  });
  const apply = () => {
    for (const row of rows) row.element.hidden = !filters.every((filter, column) => filter.passes(row.texts[column]));
    const shown = rows.filter((row) => !row.element.hidden).length;
    count.textContent = shown === rows.length ? "" : `${shown} of ${rows.length} rows pass the filters.`;
  };
  for (const event of ["input", "change"]) line.addEventListener(event, apply);
}

for (const table of document.querySelectorAll("table")) {
  const rows = [...table.tBodies[0].rows].map((element) => ({
    element,
    texts: [...element.cells].map((cell) => cell.textContent),
  }));
  if (rows.length > 1) addSorting(table, rows);
  if (rows.length > 3) addFilters(table, rows);
}

// The pointer on a bar lights up all bars of its job.
for (const chart of document.querySelectorAll("svg.gantt")) {
  const bars = [...chart.querySelectorAll("[data-group]")];
  const light = (group) => {
    chart.classList.toggle("dimmed", group !== undefined);
    for (const bar of bars) bar.classList.toggle("lit", bar.dataset.group === group);
  };
  chart.addEventListener("mouseover", (event) => light(event.target.dataset.group));
  chart.addEventListener("mouseleave", () => light(undefined));
}

for (const link of document.querySelectorAll("nav a")) {
  link.addEventListener("click", () => document.querySelector(link.hash).closest("details")?.setAttribute("open", ""));
}

addEventListener("beforeprint", () => {
  for (const section of document.querySelectorAll("details.section")) section.open = true;
});
