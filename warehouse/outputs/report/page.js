"use strict";
// Users' text reaches the page only as text nodes and as chart data, never as markup.
(() => {
  const { views, panels, first, notes } = JSON.parse(document.getElementById("contents").textContent);
  const [source, method, dimension, main] = ["source", "method", "dimension", "panels"].map(
    (id) => document.getElementById(id),
  );
  const NARROW = 430;
  // Vega warns of every layer that has no rows, such as intervals where none is known.
  const OPTIONS = { actions: false, logLevel: 1 };
  let drawn = [];
  let turn = 0;

  function element(tag, className, ...children) {
    const node = document.createElement(tag);
    if (className) node.className = className;
    node.append(...children);
    return node;
  }

  function offer(select, values, wanted) {
    const unique = [...new Set(values)];
    select.replaceChildren(...(unique.length ? unique : [""]).map((v) => new Option(v || "none", v)));
    if (unique.includes(wanted)) select.value = wanted;
    select.disabled = unique.length < 2;
  }

  function shown(value, column) {
    if (typeof value !== "number") return value ?? "";
    if (column === "Year") return String(value);
    return value.toFixed(column.includes("%") ? 1 : ["Index", "Cm"].includes(column) ? 3 : 2);
  }

  function table({ columns, rows }) {
    const cell = (row, column) =>
      element("td", typeof row[column] === "number" ? "number" : "", shown(row[column], column));
    const head = element("tr", "", ...columns.map((column) => element("th", "", column)));
    const body = rows.map((row) => element("tr", "", ...columns.map((column) => cell(row, column))));
    const grid = element("table", "", element("thead", "", head), element("tbody", "", ...body));
    return element("details", "", element("summary", "", "Data"), element("div", "data", grid));
  }

  function specification(panel, width) {
    const spec = structuredClone(panel.spec);
    const rows = panel.rows.map((row) => {
      const known = panel.columns.filter((column) => row[column] != null);
      return { ...row, _tip: Object.fromEntries(known.map((c) => [c, shown(row[c], c)])) };
    });
    for (const layer of spec.layer) {
      if (layer.encoding?.tooltip) layer.encoding.tooltip = { field: "_tip" };
    }
    if (width < NARROW) {
      spec.config.legend.columns = 2;
      spec.config.axis.labelLimit = 110;
    } else if (width < 520) {
      spec.config.legend.columns = 4;
    }
    if (spec.height.step) {
      const { field } = spec.layer[0].encoding.y;
      spec.height = spec.height.step * new Set(rows.map((row) => row[field])).size;
    }
    const autosize = { type: "fit-x", contains: "padding" };
    return { ...spec, width, autosize, datasets: { ...spec.datasets, rows } };
  }

  // A saved chart has a fixed width, and carries its title and source into the paper.
  async function save(panel, kind) {
    const title = { text: panel.title, subtitle: panel.subject, anchor: "start", fontSize: 15 };
    const spec = { ...specification(panel, 720), title };
    const { view, finalize } = await vegaEmbed(element("div"), spec, OPTIONS);
    const link = element("a");
    link.href = await view.toImageURL(kind, kind === "png" ? 3 : 1);
    link.download = `${panel.title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-")}.${kind}`;
    link.click();
    finalize();
  }

  function section(panel, view) {
    const node = element("section", "", element("h2", "", panel.title));
    if (!panel.spec) {
      node.append(element("p", "lead", panel.lead));
      return node;
    }
    const isOwn = panel.source === view.source && (panel.method ?? view.method) === view.method;
    const buttons = ["svg", "png"].map((kind) => {
      const button = element("button", "", `Save ${kind.toUpperCase()}`);
      button.addEventListener("click", () => save(panel, kind));
      return button;
    });
    node.append(
      element("p", "subject", panel.subject),
      isOwn ? "" : element("p", "subject borrowed", "Not the chosen source and method, which lack these figures."),
      element("p", "lead", panel.lead),
      element("div", "chart"),
      element("div", "tools", ...buttons),
      ...panel.caveats.map((caveat) => element("p", "caveat", caveat.replaceAll("`", ""))),
      table(panel),
    );
    return node;
  }

  async function draw(wantedMethod = method.value) {
    const own = ++turn;
    document.body.dataset.state = "drawing";
    const ofSource = views.filter((view) => view.source === source.value);
    offer(method, ofSource.map((view) => view.method), wantedMethod);
    const view = ofSource.find((candidate) => candidate.method === method.value);
    const dimensions = new Map(view.dimensions);
    offer(dimension, [...dimensions.keys()], dimension.value);
    const findings = [...notes, ...view.findings].map((text) => element("li", "", text));
    document.getElementById("findings").replaceChildren(...findings);

    const ids = [...view.before, dimensions.get(dimension.value), ...view.after];
    const chosen = ids.filter((id) => id !== undefined).map((id) => panels[id]);
    const sections = chosen.map((panel) => section(panel, view));
    // Holding the height keeps the reader's place while the charts are redrawn.
    main.style.minHeight = `${main.offsetHeight}px`;
    drawn.splice(0).forEach((chart) => chart.finalize());
    main.replaceChildren(...sections);
    const charts = sections.flatMap((node, index) => {
      const box = node.querySelector(".chart");
      const options = { ...OPTIONS, renderer: "svg" };
      return box ? [vegaEmbed(box, specification(chosen[index], box.clientWidth), options)] : [];
    });
    drawn.push(...(await Promise.all(charts)));
    if (own === turn) {
      main.style.minHeight = "";
      document.body.dataset.state = "drawn";
    }
  }

  offer(source, views.map((view) => view.source), views[first].source);
  source.addEventListener("change", () => draw(""));
  for (const select of [method, dimension]) select.addEventListener("change", () => draw());
  let width = innerWidth;
  let timer;
  addEventListener("resize", () => {
    if (innerWidth === width) return;
    width = innerWidth;
    clearTimeout(timer);
    timer = setTimeout(draw, 150);
  });
  draw(views[first].method);
})();
