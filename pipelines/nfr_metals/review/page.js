"use strict";
// Opens a Party or a cell of the matrix. Text enters the page as text nodes only, so nothing from a file is read as markup.

const parties = JSON.parse(document.getElementById("parties").textContent);
const CHART = { width: 290, height: 120, gap: 5, right: 8, top: 8, bottom: 20, fontPx: 11 };

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

function html(tag, attributes, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function svg(tag, attributes, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function shown(value) {
  if (typeof value !== "number") return value ?? "";
  if (value !== 0 && Math.abs(value) < 1e-4) return value.toExponential(2);
  return value.toLocaleString("en", Math.abs(value) < 1000 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 });
}

function table(kind, header, rows) {
  const head = html("thead", {}, html("tr", {}, ...header.map((text) => html("th", {}, text))));
  const body = html("tbody", {}, ...rows.map((row) => html("tr", {}, ...row.map((cell) => html("td", {}, cell)))));
  return html("div", { class: "scrolls" }, html("table", { class: kind }, head, body));
}

// The axis leaves room for its longest label, as measured in the reader's own font.
function labelWidth(text) {
  const pen = document.createElement("canvas").getContext("2d");
  pen.font = `${CHART.fontPx}px ${getComputedStyle(document.body).fontFamily}`;
  return Math.ceil(pen.measureText(text).width);
}

function chart(cell, series) {
  const numbers = series.values.filter((value) => typeof value === "number");
  const [low, high] = [Math.min(0, ...numbers), Math.max(0, ...numbers)];
  const [first, last] = [cell.years[0], cell.years.at(-1)];
  const left = 2 * CHART.gap + Math.max(...[low, high].map(shown).map(labelWidth));
  const step = (CHART.width - left - CHART.right) / (last - first + 1);
  const plotHeight = CHART.height - CHART.top - CHART.bottom;
  const x = (year) => left + (year - first + 0.5) * step;
  const y = (value) => CHART.top + plotHeight * (1 - (value - low) / (high - low || 1));
  const dots = [];
  let path = "";
  cell.years.forEach((year, place) => {
    const value = series.values[place];
    if (typeof value !== "number") return;
    const follows = typeof series.values[place - 1] === "number" && cell.years[place - 1] === year - 1;
    path += `${follows ? "L" : "M"}${x(year)} ${y(value)}`;
    const hint = svg("title", {}, `${year}: ${shown(value)} ${series.unit}`);
    dots.push(svg("circle", { cx: x(year), cy: y(value), r: 2.6, "data-method": cell.methods[place] }, hint));
  });
  const band = (year) => ({ class: "flagged", x: x(year) - step / 2, y: CHART.top, width: step, height: plotHeight });
  const amount = (value) => svg("text", { x: left - CHART.gap, y: y(value) + 4, "text-anchor": "end" }, shown(value));
  const picture = svg(
    "svg",
    { viewBox: `0 0 ${CHART.width} ${CHART.height}`, "font-size": CHART.fontPx, role: "img", "aria-label": `${series.name} by year` },
    ...series.flagged_years.map((year) => svg("rect", band(year))),
    svg("line", { class: "axis", x1: left, x2: CHART.width - CHART.right, y1: y(0), y2: y(0) }),
    ...[...new Set([low, high])].map(amount),
    svg("text", { x: left, y: CHART.height - 4 }, String(first)),
    svg("text", { x: CHART.width - CHART.right, y: CHART.height - 4, "text-anchor": "end" }, String(last)),
    svg("path", { class: "line", d: path }),
    ...dots,
  );
  return html("figure", {}, html("figcaption", {}, `${series.name}, ${series.unit}`), picture);
}

function findingList(findings, withCategory) {
  const category = (finding) => (finding.cell ? html("a", { href: `#${finding.cell}` }, finding.nfr) : finding.nfr);
  const subject = (finding) => html("strong", {}, ...(withCategory ? [category(finding), " "] : []), finding.subject);
  const item = (finding) =>
    html("li", { class: finding.severity }, subject(finding), " ", html("code", {}, finding.check), html("br", {}), finding.message);
  return html("ol", { class: "findings" }, ...findings.map(item));
}

function questions(findings, withCategory) {
  const warnings = findings.filter((finding) => finding.severity === "warning");
  const notes = findings.filter((finding) => finding.severity !== "warning");
  return [
    html("h3", {}, "Questions, the weightiest first"),
    warnings.length ? findingList(warnings, withCategory) : html("p", {}, "None."),
    ...(notes.length ? [html("details", {}, html("summary", {}, `For information (${notes.length})`), findingList(notes, withCategory))] : []),
  ];
}

function partyPage(party) {
  const row = ([nfr, cell]) => [html("a", { href: `#${cell.id}` }, nfr), cell.name, `${cell.years.at(-1)}: ${cell.method}`, String(cell.warnings)];
  return [
    html("nav", {}, html("a", { href: "#" }, "← All Parties")),
    html("h2", { tabindex: "-1" }, party.name),
    table("figures", ["NFR", "Category", "Latest method", "Questions"], Object.entries(party.cells).map(row)),
    ...questions(party.findings, true),
  ];
}

function cellPage(party, nfr, cell) {
  const drawn = cell.series.filter((series) => series.values.some((value) => typeof value === "number"));
  const swatch = (span) => html("span", {}, html("span", { class: "swatch", "data-method": span.method }), ` ${span.method}`);
  const methods = cell.spans.map((span) => [span.years, swatch(span), span.tables, span.differing]);
  const figures = cell.years.map((year, place) => [String(year), ...cell.series.map((series) => shown(series.values[place]))]);
  return [
    html("nav", {}, html("a", { href: "#" }, "← All Parties"), html("a", { href: `#${party.id}` }, `All questions to ${party.name}`)),
    html("h2", { tabindex: "-1" }, `${party.name}: ${nfr} ${cell.name}`),
    table("figures", ["Years", "Method", "Tables", "Pollutants that differ (figure over table, latest year)"], methods),
    html("h3", {}, "Series"),
    html("p", { class: "quiet" }, drawn.length ? "A dot has the colour of its year's method. Years with a warning are shaded." : "Notation keys only."),
    html("div", { class: "charts" }, ...drawn.map((series) => chart(cell, series))),
    html("details", {}, html("summary", {}, "The figures and keys"), table("figures numbers", ["Year", ...cell.series.map((series) => `${series.name}, ${series.unit}`)], figures)),
    ...questions(party.findings.filter((finding) => finding.cell === cell.id), false),
  ];
}

const pages = new Map();
for (const party of parties) {
  pages.set(party.id, () => partyPage(party));
  for (const [nfr, cell] of Object.entries(party.cells)) pages.set(cell.id, () => cellPage(party, nfr, cell));
}
let opened = null;

function show() {
  const id = location.hash.slice(1);
  const page = pages.get(id);
  const section = document.getElementById("detail");
  section.replaceChildren(...(page ? page() : []));
  section.hidden = !page;
  document.getElementById("overview").hidden = Boolean(page);
  if (page) {
    scrollTo(0, 0);
    section.querySelector("h2").focus();
  } else if (opened) {
    document.querySelector(`#matrix a[href="#${opened}"]`).focus();
  }
  opened = page ? id : null;
}

addEventListener("hashchange", show);
show();
