// Draw one panel's chart and table. Users' text reaches the page only as text, never as markup.
const contents = JSON.parse(document.getElementById("contents").textContent);
// Vega warns of every layer that has no rows, such as intervals where none is known.
const OPTIONS = { actions: false, logLevel: 1, renderer: "svg" };
const TALLEST_MAP = 440;

function element(tag, properties, ...children) {
  const node = document.createElement(tag);
  Object.assign(node, typeof properties === "string" ? { className: properties } : properties);
  node.append(...children);
  return node;
}

function shown(value, column, decimals) {
  if (typeof value !== "number") return value ?? "";
  if (column === "Year") return String(value);
  const usual = /%|months|^Percent|1,000|^Age$/.test(column) ? 1 : /^(Index|Cm$)/.test(column) ? 3 : 2;
  return value.toFixed(decimals ?? usual);
}

function table({ columns, decimals }, rows) {
  const cell = (row, column) =>
    element("td", typeof row[column] === "number" ? "number" : "", shown(row[column], column, decimals));
  const head = element("tr", "", ...columns.map((name) => element("th", { scope: "col" }, name)));
  const body = rows.map((row) => element("tr", "", ...columns.map((name) => cell(row, name))));
  const grid = element("table", "", element("thead", "", head), element("tbody", "", ...body));
  return element("div", { className: "data", tabIndex: 0 }, grid);
}

function withTips(panel, rows) {
  return rows.map((row) => {
    const known = panel.columns.filter((column) => row[column] != null);
    return { ...row, _tip: Object.fromEntries(known.map((c) => [c, shown(row[c], c, panel.decimals)])) };
  });
}

function specification(panel, rows, width) {
  const spec = JSON.parse(JSON.stringify(panel.chart ?? contents.specifications[panel.spec]));
  const datasets = { ...spec.datasets, rows: withTips(panel, rows) };
  for (const layer of spec.layer) {
    if (layer.encoding?.tooltip) layer.encoding.tooltip = { field: "_tip" };
    const shapes = contents.datasets[layer.data?.name];
    if (shapes) datasets[layer.data.name] = shapes;
  }
  if (spec.usermeta?.aspect) spec.height = Math.min(TALLEST_MAP, width * spec.usermeta.aspect);
  if (panel.rowHeight) spec.height = panel.rowHeight * rows.length;
  const params = [{ name: "room", value: width }];
  return { ...spec, width, params, datasets, description: panel.title };
}

function download(panel, href, extension) {
  const name = panel.title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-");
  element("a", { href, download: `${name}.${extension}` }).click();
}

// A saved chart has a fixed width, and carries its title, source and credit with it.
async function save(panel, rows, kind) {
  const subtitle = [panel.marks, `Source: ${panel.origin}`, ...panel.credits].filter(Boolean);
  const spec = { ...specification(panel, rows, 720), title: { text: panel.title, subtitle } };
  const { view, finalize } = await vegaEmbed(element("div"), spec, OPTIONS);
  download(panel, await view.toImageURL(kind, kind === "png" ? 3 : 1), kind);
  finalize();
}

function saveCsv(panel, rows) {
  // A spreadsheet would run text that starts like a formula.
  const text = (value) => `"${value.replace(/^\s*[=+\-@]/, "'$&").replaceAll('"', '""')}"`;
  const cell = (value) => (typeof value === "string" ? text(value) : (value ?? ""));
  const units = { Births: "Births per woman", TFR: "TFR (births per woman)" };
  const lines = [panel.columns.map((name) => units[name] ?? name), ...rows.map((row) => panel.columns.map((name) => row[name]))];
  const csv = lines.map((line) => `${line.map(cell).join(",")}\n`).join("");
  // Without the byte-order mark, Excel misreads Türkiye.
  download(panel, URL.createObjectURL(new Blob(["\ufeff", csv], { type: "text/csv" })), "csv");
}

// Vega names a gradient by the page's address, which a bracket in the file's name would cut short.
function useLocalReferences(box) {
  for (const name of ["fill", "stroke", "clip-path"]) {
    for (const node of box.querySelectorAll(`[${name}^="url("]`)) {
      node.setAttribute(name, node.getAttribute(name).replace(/^url\(.*#/, "url(#"));
    }
  }
}

const charts = new Map();
const prose = (text) => text.replaceAll("`", "");

// Draw a panel in its section. Gives a function that puts other rows in the chart.
async function drawPanel(section, panel, ...extras) {
  let rows = panel.rows;
  const listed = () => rows.filter((row) => !row._always);
  const [box, data] = [element("div", "chart"), element("div", "", table(panel, listed()))];
  const button = (text, onclick) => element("button", { type: "button", onclick }, text);
  const links = panel.citations.flatMap((number) => [" ", linkTo(`citation-${number}`, `[${number}]`)]);
  const fold = element(
    "details",
    "",
    element("summary", "", "Notes and data"),
    ...panel.notes.map((note) => element("p", "caveat", prose(note))),
    ...(panel.folded ?? []),
    ...["svg", "png"].map((kind) => button(`Save ${kind.toUpperCase()}`, () => save(panel, rows, kind))),
    data,
  );
  section.querySelector("h3").textContent = panel.title;
  const body = section.querySelector(".body");
  fold.open = body.querySelector("details")?.open ?? false;
  // Holding the height keeps the reader's place while the chart is redrawn.
  body.style.minHeight = `${body.offsetHeight}px`;
  body.replaceChildren(
    panel.lead && element("p", "lead", prose(panel.lead)),
    ...extras,
    box,
    panel.marks && element("p", "caveat marks", `${panel.marks}.`),
    ...panel.limits.map((limit) => element("p", "limit", prose(limit))),
    element("p", "subject", [`Source: ${panel.origin}.`, ...panel.credits].join(" "), ...links),
    element("div", "tools", button("Download CSV", () => saveCsv(panel, listed())), fold),
  );
  charts.get(section)?.finalize();
  const drawn = await vegaEmbed(box, specification(panel, rows, box.clientWidth), OPTIONS);
  charts.set(section, drawn);
  useLocalReferences(box);
  // A finger cannot hover.
  drawn.view.addEventListener("click", (event, item) => drawn.view.tooltip()(null, event, item, item?.tooltip));
  body.style.minHeight = "";
  return (others) => {
    rows = others;
    data.replaceChildren(table(panel, listed()));
    drawn.view.data("rows", withTips(panel, rows)).resize().runAsync();
  };
}

function emptySection() {
  const bar = element("div", "pickers");
  return { bar, node: element("section", "", element("h3"), bar, element("div", "body")) };
}
