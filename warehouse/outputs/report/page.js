// Lay out the chosen view: its chapters, their panels, and the notes that those cite.
const [source, method, main] = ["source", "method", "panels"].map((id) => document.getElementById(id));
// What the reader has picked or moved, by control or by panel.
const picked = new Map();
const states = new Map();
const charts = new Map();
let noteNumbers = new Map();
let pending = 0;

async function busy(work) {
  pending += 1;
  document.body.dataset.state = "drawing";
  await work();
  if (--pending === 0) document.body.dataset.state = "drawn";
}

function offer(select, values, wanted, blank) {
  const unique = [...new Set(values)];
  select.replaceChildren(...unique.map((value) => new Option(value || blank, value)));
  if (unique.includes(wanted)) select.value = wanted;
  select.disabled = unique.length < 2;
}

function picker(id, label, values, first, changed) {
  const select = element("select", { id });
  offer(select, values, picked.get(id) ?? first);
  select.addEventListener("change", () => {
    picked.set(id, select.value);
    busy(changed);
  });
  return { select, node: element("label", "picker", label, select) };
}

function citations(panel) {
  const links = [...panel.notes].sort((a, b) => noteNumbers.get(a) - noteNumbers.get(b)).flatMap((note) => {
    const number = noteNumbers.get(note);
    return [" ", element("a", { href: `#note-${number}`, title: contents.notes[note] }, `[${number}]`)];
  });
  return element("p", "subject", panel.subject, ...links);
}

// Fill a section with the panel that its controls choose. They stay, and so does the focus.
async function fill(section, slot, controls) {
  const [, index, why] = slot.choices.find(([name]) => name === controls.choice?.value) ?? slot.choices[0];
  const panel = contents.panels[index];
  let rows = panel.rows;
  if (controls.year) {
    const years = rows.map((row) => String(row.Year));
    offer(controls.year, years, picked.get("year") ?? String(panel.year));
    rows = rows.filter((row) => row._always || String(row.Year) === controls.year.value);
  }
  const listed = () => (controls.year ? rows.filter((row) => !row._always) : rows);
  const box = element("div", "chart");
  const data = element("div", "", table(panel, listed()));
  let view;
  const moved = (tfr) => {
    const [before, after] = panel.rows;
    rows = tfr === null ? [before] : [before, { ...after, Births: tfr, _end: tfr, _label: tfr.toFixed(2) }];
    data.replaceChildren(table(panel, rows));
    view?.data("rows", withTips(panel, rows)).resize().runAsync();
  };
  if (!states.has(index)) states.set(index, {});
  const buttons = ["svg", "png"].map((kind) =>
    element("button", { onclick: () => save(panel, rows, kind) }, `Save ${kind.toUpperCase()}`),
  );
  section.querySelector(".head").replaceChildren(
    element("h3", "", panel.title),
    citations(panel),
    why && element("p", "subject borrowed", why),
  );
  const body = section.querySelector(".body");
  body.style.minHeight = `${body.offsetHeight}px`;
  body.replaceChildren(
    panel.lead && element("p", "lead", panel.lead),
    panel.sliders ? sliders(panel.sliders, states.get(index), moved) : "",
    box,
    ...panel.caveats.map((caveat) => element("p", "caveat", caveat.replaceAll("`", ""))),
    element("div", "tools", ...buttons, data),
  );
  charts.get(section)?.finalize();
  const drawn = await vegaEmbed(box, specification(panel, rows, box.clientWidth), OPTIONS);
  charts.set(section, drawn);
  view = drawn.view;
  body.style.minHeight = "";
}

function section(slot) {
  const [node, controls, bar] = [element("section"), {}, element("div", "pickers")];
  const refill = () => fill(node, slot, controls);
  const add = (name, ...rest) => {
    const made = picker(...rest, refill);
    controls[name] = made.select;
    bar.append(made.node);
  };
  if (slot.control) add("choice", slot.control, slot.label, slot.choices.map(([name]) => name), "");
  if (contents.panels[slot.choices[0][1]].year) add("year", "year", "Year", [], "");
  node.append(element("div", "head"), bar, element("div", "body"));
  return { node, refill };
}

function listNotes(view) {
  const choices = view.chapters.flatMap(([, slots]) => slots.flatMap((slot) => slot.choices));
  const notes = [...new Set(choices.flatMap(([, index]) => contents.panels[index].notes))];
  noteNumbers = new Map(notes.map((note, index) => [note, index + 1]));
  const item = (note, index) =>
    element("li", { id: `note-${index + 1}` }, contents.notes[note].replaceAll("`", ""));
  document.getElementById("notes").replaceChildren(...notes.map(item));
}

async function draw(wantedMethod = method.value) {
  const ofSource = contents.views.filter((view) => view.source === source.value);
  offer(method, ofSource.map((view) => view.method), wantedMethod, source.value ? "none" : "Best available");
  const view = ofSource.find((candidate) => candidate.method === method.value);
  const findings = [...contents.warnings, ...view.findings].map((text) => element("li", "", text));
  document.getElementById("findings").replaceChildren(...findings);
  listNotes(view);

  const sections = view.chapters.map(([, slots]) => slots.map(section));
  const chapters = view.chapters.map(([title], index) => {
    const grid = element("div", "grid", ...sections[index].map(({ node }) => node));
    return element("article", { id: `chapter-${index + 1}` }, element("h2", "", title), grid);
  });
  const links = view.chapters.map(([title], index) => element("a", { href: `#chapter-${index + 1}` }, title));
  document.getElementById("chapters").replaceChildren(...links);
  // Holding the height keeps the reader's place while the charts are redrawn.
  main.style.minHeight = `${main.offsetHeight}px`;
  for (const chart of charts.values()) chart.finalize();
  charts.clear();
  main.replaceChildren(...chapters);
  await Promise.all(sections.flat().map(({ refill }) => refill()));
  main.style.minHeight = "";
}

const opening = contents.views[contents.first];
offer(source, contents.views.map((view) => view.source), opening.source, "Best available");
source.addEventListener("change", () => busy(() => draw("")));
method.addEventListener("change", () => busy(draw));
let width = innerWidth;
let timer;
addEventListener("resize", () => {
  if (innerWidth === width) return;
  width = innerWidth;
  clearTimeout(timer);
  timer = setTimeout(() => busy(draw), 150);
});
busy(() => draw(opening.method));
