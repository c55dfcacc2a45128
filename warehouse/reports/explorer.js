// Any countries and any figure, over time or on the map. The focus country is always marked.
const FOCUS_COLOUR = "#B84A00";
const PEER_COLOURS = ["#14527F", "#1E8A68", "#A4538F", "#9A7400", "#3C9BD6", "#1B212A", "#7A4B2A", "#7C6FD0"];
const PEER_SHAPES = ["square", "triangle-up", "diamond", "cross", "triangle-down"];

function yearsOf(place, key, field) {
  return place.years
    .map((year, index) => ({ Country: place.name, Year: year, [field]: place[key][index], _code: place.code }))
    .filter((row) => row[field] !== null)
    .map((row) => ({ ...row, _is_survey: place.surveys?.includes(row.Year) ?? false }));
}

function vegaLite(layer, more) {
  const { config, padding, autosize } = contents.specifications[0];
  return { config, padding, autosize, layer, ...more };
}

function linesOver(places, median, field, unit) {
  const domain = [...places, median].map(({ name }) => name);
  const cycle = (values) => places.slice(1).map((_, index) => values[index % values.length]);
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
    points(`datum._is_survey && !(${isFocus})`, 60),
    points(`datum._is_survey && ${isFocus}`, 170),
  ];
  return vegaLite(layers, { height: 340 });
}

function mapOf(given, field, extent) {
  const outlines = { values: given.shapes };
  const focus = { values: given.shapes.filter(({ id }) => id === given.focus) };
  const legend = { direction: "horizontal", gradientLength: 180, tickCount: 4 };
  const color = { field, type: "quantitative", scale: { domain: extent, range: ["#FFF3C4", "#58B7AE", "#14427A"] }, legend };
  const layers = [
    { data: outlines, mark: { type: "geoshape", fill: "#E6E8EB", stroke: "white", strokeWidth: 0.6, aria: false } },
    {
      data: { name: "rows" },
      transform: [{ lookup: "_code", from: { data: outlines, key: "id" }, as: "_feature" }, { filter: "datum._feature" }],
      mark: { type: "geoshape", stroke: "#4A5560", strokeWidth: 0.4 },
      encoding: { shape: { field: "_feature", type: "geojson" }, color, tooltip: {} },
    },
    { data: focus, mark: { type: "geoshape", filled: false, stroke: FOCUS_COLOUR, strokeWidth: 2.5, aria: false } },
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
  const [adding, chips] = [element("label", "picker", "Add a country", adder), element("div", "chips")];
  const year = element("input", { type: "range", id: "map-year", step: 1 });
  const yearText = element("output");
  const moving = element("label", "picker", "Year ", yearText, year);
  // Arrow keys move through a list without choosing from it, so they need Enter or the button.
  let isBrowsing = false;
  adder.addEventListener("keydown", ({ key }) => (key === "Enter" ? add.click() : (isBrowsing = true)));
  adder.addEventListener("pointerdown", () => (isBrowsing = false));
  adder.addEventListener("change", () => isBrowsing || add.click());
  year.addEventListener("input", () => {
    remember(year.id, year.value);
    busy(draw);
  });
  bar.append(measure.node, view.node, adding, add, moving);
  bar.after(chips);

  function setPeers(codes) {
    peers = codes;
    remember("countries", peers.join(" "));
    adder.focus();
    busy(draw);
  }

  function overTime(key, { name, unit }) {
    const others = given.countries.filter(({ code }) => code !== given.focus && !peers.includes(code));
    adder.replaceChildren(new Option("", ""), ...others.map((country) => new Option(country.name, country.code)));
    const remover = (code) => {
      const onclick = () => setPeers(peers.filter((other) => other !== code));
      return element("button", { type: "button", onclick, ariaLabel: `Remove ${byCode.get(code).name}` }, `${byCode.get(code).name} ×`);
    };
    chips.replaceChildren(...peers.map(remover));
    const places = [focus, ...peers.map((code) => byCode.get(code))];
    const rows = [...places, given.median].flatMap((place) => (place.years ? yearsOf(place, key, name) : []));
    const lacking = places.filter((place) => place[key].every((value) => value === null)).map((place) => place.name);
    const lead = `Points are surveys. ${focus.name} has the large ones, and the dashed line is the middle country of its region.`;
    return {
      title: `${name} over time`,
      lead: lacking.length ? `${lead} Not known for: ${lacking.join(", ")}.` : lead,
      rows,
      chart: linesOver(places, given.median, name, unit),
    };
  }

  function onTheMap(key, { name }) {
    const every = given.countries.flatMap((country) => yearsOf(country, key, name));
    const years = every.map((row) => row.Year);
    const counts = Map.groupBy(every, (row) => row.Year);
    const fullest = [...counts.keys()].reduce((best, one) => (counts.get(one).length >= counts.get(best).length ? one : best));
    Object.assign(year, { min: Math.min(...years), max: Math.max(...years) });
    year.value = choices.get(year.id) ?? fullest;
    yearText.textContent = year.value;
    const values = every.map((row) => row[name]);
    return {
      title: `${name}, ${year.value}`,
      lead: `${focus.name} is outlined. A country is grey outside the years that its surveys span.`,
      rows: counts.get(year.valueAsNumber) ?? [],
      chart: mapOf(given, name, [Math.min(...values), Math.max(...values)]),
    };
  }

  function draw() {
    const [key, isMap] = [measure.select.value, view.select.value === "map"];
    adding.hidden = add.hidden = chips.hidden = isMap;
    moving.hidden = !isMap;
    const { citations, notes } = given;
    const shared = { columns: ["Country", "Year", given.measures[key].name], origin: "national surveys", citations, notes, credits: [] };
    return drawPanel(node, { ...shared, ...(isMap ? onTheMap : overTime)(key, given.measures[key]) });
  }
  return { node, draw };
}
