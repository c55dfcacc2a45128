// The change over the period that the reader picks: the sum of its steps, as a waterfall.
const CAUSES = ["marriage", "contraception", "abortion", "infecundability"];
const signed = (births) => (births < 0 ? "−" : "+") + Math.abs(births).toFixed(2);
const capitalised = (text) => text[0].toUpperCase() + text.slice(1);

function periodPanel(panel, first, last) {
  const { steps, surveys } = panel.periods;
  const within = steps.filter((step) => step.from_year >= first.year && step.to_year <= last.year);
  const parts = Map.groupBy(within, (step) => step.component);
  const level = ({ label, tfr }) => ({ Part: `TFR in ${label}`, Births: tfr, _start: 0, _end: tfr, _label: tfr.toFixed(2) });
  const labelOf = (year) => surveys.find((survey) => survey.year === year).label;
  const rows = [level(first)];
  const limits = [];
  for (const [name, own] of parts) {
    const births = own.reduce((sum, step) => sum + step.change_births, 0);
    const start = rows.at(-1)._end;
    rows.push({ Part: capitalised(name), Births: births, _start: start, _end: start + births, _label: signed(births), _is_step: true });
    if (own.length < parts.get("unexplained").length) {
      limits.push(`${capitalised(name)} is known only from ${labelOf(own[0].from_year)} to ${labelOf(own.at(-1).to_year)}.`);
    }
  }
  rows.push(level(last));
  const lacking = CAUSES.filter((name) => !parts.has(name));
  if (lacking.length) {
    limits.push(`No change was measured in ${new Intl.ListFormat("en", { type: "disjunction" }).format(lacking)}: any effect is in the unexplained part.`);
  }
  return {
    ...panel,
    title: `Why fertility changed, ${first.label} to ${last.label}`,
    lead: ["Each bar starts where the one above it ends. To the left is fewer births.", ...limits].join(" "),
    columns: ["Part", "Births"],
    rowHeight: 32,
    rows: rows.map((row, index) => ({ ...row, _name: row.Part, _order: index })),
  };
}

function periodSection(panel) {
  const { surveys } = panel.periods;
  const { node, bar } = emptySection();
  const options = (some) => some.map(({ year, label }) => [year, label]);
  const from = picker("from", "From", options(surveys.slice(0, -1)), surveys[0].year, draw);
  const to = picker("to", "To", options(surveys.slice(1)), surveys.at(-1).year, draw);
  bar.append(from.node, to.node);

  function draw() {
    const first = surveys.find(({ year }) => year === Number(from.select.value));
    offer(to.select, options(surveys.filter(({ year }) => year > first.year)), surveys.at(-1).year);
    const last = surveys.find(({ year }) => year === Number(to.select.value));
    return drawPanel(node, periodPanel(panel, first, last));
  }
  return { node, draw };
}
