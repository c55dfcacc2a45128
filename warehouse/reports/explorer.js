// Any countries and any figure, over time or on the map. The focus country is always marked.
const FOCUS_COLOUR = "#B84A00";
const PEER_COLOURS = ["#14527F", "#1E8A68", "#A4538F", "#9A7400", "#3C9BD6", "#1B212A", "#7A4B2A", "#7C6FD0"];
const PEER_SHAPES = ["square", "triangle-up", "diamond", "cross", "triangle-down"];

const KINDS = { s: "survey", l: "linked", e: "estimate", i: "interpolated" };

function yearsOf({ name, code, figures }, key, field) {
  const { from, values, kinds } = figures[key] ?? { values: [] };
  const kind = (index) => (kinds ? KINDS[kinds[index]] : "area's trend");
  return values.map((value, index) => ({ Country: name, Year: from + index, [field]: value, Kind: kind(index), _code: code }));
}

function vegaLite(layer, more) {
  const { config, padding, autosize } = contents.specifications[0];
  return { config, padding, autosize, layer, ...more };
}

// `pens` has the number of each peer's colour and shape.
function linesOver(places, pens, area, field, unit) {
  const domain = [...places, ...area].map(({ name }) => name);
  const cycle = (values) => places.slice(1).map(({ code }) => values[pens.get(code) % values.length]);
  const longest = Math.max(...domain.map((name) => Math.min(name.length, 26)));
  const legend = {
    title: null,
    symbolOpacity: 1,
    labelExpr: "length(datum.label) > 26 ? split(replace(datum.label, /^(.{1,26}) /, '$1|'), '|') : datum.label",
    columns: { expr: `clamp(floor((room - 50) / ${7 * longest + 24}), 1, 6)` },
  };
  const color = { field: "Country", scale: { domain, range: [FOCUS_COLOUR, ...cycle(PEER_COLOURS), "#8A94A1"] }, legend };
  const shape = { field: "Country", scale: { domain, range: ["circle", ...cycle(PEER_SHAPES), "stroke"] }, legend };
  const x = { field: "Year", type: "quantitative", scale: { zero: false, nice: false, padding: 14 }, axis: { format: "d", tickMinStep: 1, grid: false }, title: null };
  const y = { field, type: "quantitative", title: unit };
  const only = (filter) => ({ data: { name: "rows" }, transform: [{ filter }] });
  const isFocus = `datum._code == '${places[0].code}'`;
  const points = (filter, size) => ({ ...only(filter), mark: { type: "point", filled: true, size, opacity: 1 }, encoding: { x, y, color, shape, tooltip: {} } });
  const layers = [
    { ...only("!datum._code"), mark: { type: "line", strokeDash: [6, 4], strokeWidth: 2 }, encoding: { x, y, color } },
    { ...only(`datum._code && !(${isFocus})`), mark: { type: "line", strokeWidth: 1.5 }, encoding: { x, y, color } },
    { ...only(isFocus), mark: { type: "line", strokeWidth: 4 }, encoding: { x, y, color } },
    // Any year answers to the pointer, though only a survey's own figure is drawn as a point.
    { ...only("datum.Kind != 'survey'"), mark: { type: "circle", size: 90, opacity: 0 }, encoding: { x, y, tooltip: {} } },
    points(`datum.Kind == 'survey' && !(${isFocus})`, 60),
    points(`datum.Kind == 'survey' && ${isFocus}`, 170),
  ];
  return vegaLite(layers, { height: 340 });
}

function mapOf(given, field, extent) {
  const outlines = { values: given.shapes };
  const focus = { values: given.shapes.filter(({ id }) => id === given.focus) };
  const legend = { direction: "horizontal", gradientLength: 180, tickCount: 4, titleLimit: 0 };
  const color = { field, type: "quantitative", scale: { domain: extent, range: ["#FFF3C4", "#58B7AE", "#14427A"] }, legend };
  const coloured = (filter) => ({
    data: { name: "rows" },
    transform: [{ lookup: "_code", from: { data: outlines, key: "id" }, as: "_feature" }, { filter }],
    mark: { type: "geoshape", stroke: "#4A5560", strokeWidth: 0.4 },
    encoding: { shape: { field: "_feature", type: "geojson" }, color, tooltip: {} },
  });
  // The focus country is drawn over its own outline, which would hide a small one.
  const isFocus = `datum._code == '${given.focus}'`;
  const layers = [
    { data: outlines, mark: { type: "geoshape", fill: "#E6E8EB", stroke: "white", strokeWidth: 0.6, aria: false } },
    coloured(`datum._feature && !(${isFocus})`),
    { data: focus, mark: { type: "geoshape", fill: "#E6E8EB", stroke: FOCUS_COLOUR, strokeWidth: 4, strokeJoin: "round", aria: false } },
    coloured(`datum._feature && ${isFocus}`),
  ];
  return vegaLite(layers, { projection: { type: "identity", reflectY: true }, usermeta: { aspect: given.aspect } });
}

function explorerSection(given) {
  const { node, bar } = emptySection();
  node.className = "wide";
  const byCode = new Map(given.countries.map((country) => [country.code, country]));
  const focus = byCode.get(given.focus);
  let peers = (choices.get("countries")?.split(" ") ?? given.peers).filter((code) => byCode.has(code) && code !== given.focus);
  const names = Object.entries(given.measures).map(([key, { name }]) => [key, name]);
  const measure = picker("measure", "Figure", names, "tfr", draw);
  const view = picker("view", "Show", [["lines", "Over time"], ["map", "On the map"]], "lines", draw);
  const adder = element("select", { id: "add-country" });
  const add = element("button", { type: "button", id: "add", onclick: () => adder.value && setPeers([...peers, adder.value]) }, "Add");
  const [adding, chips] = [element("label", "picker", "Add a country", adder), element("div", { className: "chips", id: "countries" })];
  const year = element("input", { type: "range", id: "map-year", step: 1 });
  const yearText = element("output");
  const moving = element("label", "picker", "Year ", yearText, year);
  // Arrow keys move through a list without choosing from it, so they need Enter or the button.
  let isBrowsing = false;
  adder.addEventListener("keydown", (event) => {
    isBrowsing = event.key !== "Enter";
    if (isBrowsing || !adder.value) return;
    event.preventDefault(); // Enter would also open the list.
    add.click();
  });
  adder.addEventListener("pointerdown", () => (isBrowsing = false));
  adder.addEventListener("change", () => isBrowsing || add.click());
  year.addEventListener("input", () => {
    remember(year.id, year.value);
    busy(draw);
  });
  bar.append(measure.node, view.node, adding, add, moving);
  bar.after(chips);

  // A country keeps its colour while it is shown.
  const pens = new Map();
  function assignPens() {
    for (const code of pens.keys()) if (!peers.includes(code)) pens.delete(code);
    for (const code of peers.filter((one) => !pens.has(one))) {
      const taken = new Set(pens.values());
      pens.set(code, peers.findIndex((_, pen) => !taken.has(pen)));
    }
  }

  function setPeers(codes) {
    peers = codes;
    remember("countries", peers.join(" "));
    adder.focus();
    busy(draw);
  }

  function overTime(key, field, { name, unit }) {
    const others = given.countries.filter(({ code }) => code !== given.focus && !peers.includes(code));
    adder.replaceChildren(new Option("", ""), ...others.map((country) => new Option(country.name, country.code)));
    const remover = (code) => {
      const onclick = () => setPeers(peers.filter((other) => other !== code));
      const button = element("button", { type: "button", onclick }, `${byCode.get(code).name} ×`);
      button.setAttribute("aria-label", `Remove ${byCode.get(code).name}`);
      return button;
    };
    chips.replaceChildren(...peers.map(remover));
    assignPens();
    const places = [focus, ...peers.map((code) => byCode.get(code))];
    const area = given.area.figures[key] ? [given.area] : [];
    const lacking = places.filter((place) => !place.figures[key]).map((place) => place.name);
    const trend = area.length ? `The dashed line is the trend of ${given.area.name}.` : `Too few countries have this figure for a trend of ${given.area.name}.`;
    return {
      title: `${name} over time`,
      lead: `${focus.name} has the thick line. ${trend}${lacking.length ? ` Not known for: ${lacking.join(", ")}.` : ""}`,
      marks: "A point is a survey's own figure. The rest of a line is interpolated, linked or estimated",
      limits: [given.area.coverage],
      rows: [...places, ...area].flatMap((place) => yearsOf(place, key, field)),
      chart: linesOver(places, pens, area, field, unit),
    };
  }

  function onTheMap(key, field, { name }) {
    const every = given.countries.flatMap((country) => yearsOf(country, key, field));
    const years = [...new Set(every.map((row) => row.Year))].sort();
    const inYear = (one) => every.filter((row) => row.Year === one);
    const fullest = years.reduce((best, one) => (inYear(one).length >= inYear(best).length ? one : best));
    Object.assign(year, { min: Math.min(...years), max: Math.max(...years) });
    year.value = choices.get(year.id) ?? fullest;
    yearText.textContent = year.value;
    const [values, rows] = [every.map((row) => row[field]), inYear(year.valueAsNumber)];
    const surveyed = rows.filter((row) => row.Kind === "survey").length;
    return {
      title: `${name}, ${year.value}`,
      lead: `${focus.name} is outlined. A country is grey outside the years that its surveys span.`,
      marks: `A survey's own figure: ${surveyed} of ${rows.length}. Any others are interpolated, linked or estimated`,
      limits: [],
      rows,
      chart: mapOf(given, field, [Math.min(...values), Math.max(...values)]),
    };
  }

  function draw() {
    const [key, isMap] = [measure.select.value, view.select.value === "map"];
    adding.hidden = add.hidden = chips.hidden = isMap;
    moving.hidden = !isMap;
    const [{ citations, notes }, figure] = [given, given.measures[key]];
    const field = `${figure.name} (${figure.unit.toLowerCase()})`;
    const columns = ["Country", "Year", field, "Kind"];
    const shared = { columns, decimals: figure.decimals, origin: "national surveys", citations, notes, credits: [] };
    return drawPanel(node, { ...shared, ...(isMap ? onTheMap : overTime)(key, field, figure) });
  }
  return { node, draw };
}
