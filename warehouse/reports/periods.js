// The change over the period that the reader picks. The warehouse has worded every period.
function periodSection({ choices: periods, surveys }) {
  const panels = new Map(periods);
  const { node, bar } = emptySection();
  const [first, last] = [surveys[0][0], surveys[surveys.length - 1][0]];
  const from = picker("from", "From", surveys.slice(0, -1), first, draw);
  const to = picker("to", "To", surveys.slice(1), last, draw);
  bar.append(from.node, to.node);

  function draw() {
    offer(to.select, surveys.filter(([year]) => year > Number(from.select.value)), last);
    return drawPanel(node, contents.panels[panels.get(`${from.select.value} ${to.select.value}`)]);
  }
  return { node, draw };
}
