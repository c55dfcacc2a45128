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

function shown(value, column) {
  if (typeof value !== "number") return value ?? "";
  if (column === "Year") return String(value);
  return value.toFixed(/%|months/.test(column) ? 1 : /^(Index|C[mcai])$/.test(column) ? 3 : 2);
}

function table({ columns }, rows) {
  const cell = (row, column) =>
    element("td", typeof row[column] === "number" ? "number" : "", shown(row[column], column));
  const head = element("tr", "", ...columns.map((name) => element("th", { scope: "col" }, name)));
  const body = rows.map((row) => element("tr", "", ...columns.map((name) => cell(row, name))));
  const grid = element("table", "", element("thead", "", head), element("tbody", "", ...body));
  const box = element("div", { className: "data", tabIndex: 0 }, grid);
  return element("details", "", element("summary", "", "Data"), box);
}

function withTips(panel, rows) {
  return rows.map((row) => {
    const known = panel.columns.filter((column) => row[column] != null);
    return { ...row, _tip: Object.fromEntries(known.map((c) => [c, shown(row[c], c)])) };
  });
}

function specification(panel, rows, width) {
  const spec = structuredClone(contents.specifications[panel.spec]);
  const datasets = { ...spec.datasets, rows: withTips(panel, rows) };
  for (const layer of spec.layer) {
    if (layer.encoding?.tooltip) layer.encoding.tooltip = { field: "_tip" };
    const shapes = contents.datasets[layer.data?.name];
    if (shapes) datasets[layer.data.name] = shapes;
  }
  if (spec.usermeta?.aspect) spec.height = Math.min(TALLEST_MAP, width * spec.usermeta.aspect);
  const params = [{ name: "room", value: width }];
  return { ...spec, width, params, datasets, description: panel.title };
}

// A saved chart has a fixed width, and carries its title, source and credit with it.
async function save(panel, rows, kind) {
  const subtitle = [panel.subject, ...panel.credits];
  const spec = { ...specification(panel, rows, 720), title: { text: panel.title, subtitle } };
  const { view, finalize } = await vegaEmbed(element("div"), spec, OPTIONS);
  const href = await view.toImageURL(kind, kind === "png" ? 3 : 1);
  const name = panel.title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-");
  element("a", { href, download: `${name}.${kind}` }).click();
  finalize();
}
