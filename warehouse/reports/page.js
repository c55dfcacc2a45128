// Lay out the opening figures, the chapters and their panels, and the citations.
async function drawWithSliders(node, panel) {
  const [before, after] = panel.rows;
  const rowsAt = (tfr) => (tfr === null ? [before] : [before, { ...after, Births: tfr, _end: tfr, _label: tfr.toFixed(2) }]);
  const command = element("code", "command");
  let [rows, redraw] = [panel.rows, null];
  const controls = sliders(panel.sliders, command, (tfr) => {
    rows = rowsAt(tfr);
    redraw?.(rows);
  });
  redraw = await drawPanel(node, { ...panel, rows, folded: [command] }, controls);
}

function slotSection(slot) {
  const first = contents.panels[slot.choices[0][1]];
  if (slot.surveys.length) return periodSection(slot);
  const { node, bar } = emptySection();
  const names = slot.choices.map(([name]) => [name, name]);
  const choice = slot.choices.length > 1 ? picker(slot.control, slot.label, names, names[0][0], draw) : null;
  const year = first.year ? picker("year", "Year", [], "", draw) : null;
  bar.append(choice?.node ?? "", year?.node ?? "");

  function draw() {
    const panel = contents.panels[slot.choices[choice?.select.selectedIndex ?? 0][1]];
    if (panel.sliders) return drawWithSliders(node, panel);
    if (!year) return drawPanel(node, panel);
    const years = [...new Set(panel.rows.map((row) => row.Year))];
    offer(year.select, years.map((one) => [one, one]), panel.year);
    const rows = panel.rows.filter((row) => row._always || row.Year === Number(year.select.value));
    return drawPanel(node, { ...panel, rows });
  }
  return { node, draw };
}

// One panel's error stops no other.
async function drawAlone({ node, draw }) {
  try {
    await draw();
  } catch (error) {
    console.error(error);
    node.querySelector(".body").replaceChildren(element("p", "limit", "This browser could not draw this chart."));
  }
}

function chapter({ title, introduction, slots, explorer, is_folded }, index) {
  const sections = [...(explorer ? [explorerSection(explorer)] : []), ...slots.map(slotSection)];
  const grid = element("div", "grid", ...sections.map(({ node }) => node));
  const heading = element("h2", "", title);
  // A folded chapter has no width to draw in until it is opened.
  const fold = is_folded ? element("details", "", element("summary", "", heading), grid) : null;
  const draw = () => (fold && !fold.open ? null : Promise.all(sections.map(drawAlone)));
  fold?.addEventListener("toggle", () => busy(draw));
  const parts = fold ? [fold] : [heading, introduction ? element("p", "introduction", introduction) : "", grid];
  return { draw, node: element("article", { id: `chapter-${index + 1}` }, ...parts) };
}

const fillIn = (id, children) => document.getElementById(id).replaceChildren(...children);
const chapters = contents.chapters.map(chapter);
const drawAll = () => Promise.all(chapters.map(({ draw }) => draw()));
fillIn("headlines", contents.headlines.map(({ figure, meaning }) => element("p", "", element("strong", "", figure), " ", meaning)));
fillIn("findings", [prose(contents.sentences.join(" "))]);
fillIn("chapters", contents.chapters.map(({ title }, index) => linkTo(`chapter-${index + 1}`, title)));
fillIn("panels", chapters.map(({ node }) => node));
fillIn("citations", contents.citations.map((text, index) => element("li", { id: `citation-${index + 1}` }, text)));
fillIn("warnings", [contents.warnings.join(" ")]);

let width = innerWidth;
let timer;
addEventListener("resize", () => {
  if (innerWidth === width) return;
  width = innerWidth;
  clearTimeout(timer);
  timer = setTimeout(() => busy(drawAll), 150);
});
// An address that is pasted into an open page brings other choices.
addEventListener("hashchange", () => location.reload());
addEventListener("beforeprint", () => (document.getElementById("sources").open = true));
busy(async () => {
  const fold = lastChosen()?.closest("details");
  if (fold) fold.open = true;
  await drawAll();
  lastChosen()?.scrollIntoView();
});
