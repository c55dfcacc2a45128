// Sliders. The warehouse has computed a ratio for every position, and the page only multiplies.
// A lever's position 0 is the survey's own value, which need not be one of the slider's steps.
function movedTfr({ tfr, levers, groups }, positions) {
  const sizes = Object.fromEntries(levers.map((lever) => [lever.setting, lever.values.length]));
  const ratios = groups.map(
    (group) => group.ratios[group.levers.reduce((at, name) => at * sizes[name] + positions[name], 0)],
  );
  return ratios.includes(null) ? null : ratios.reduce((result, ratio) => result * ratio, tfr);
}

function againstReplacement(tfr, replacement) {
  const gap = Math.abs(tfr - replacement).toFixed(2);
  const side = tfr > replacement ? "above" : "below";
  return `, which is ${Number(gap) ? `${gap} ${side}` : "at"} replacement (${replacement})`;
}

// `moved` is given each new TFR. The command that gives the same figure goes in `command`.
function sliders(given, command, moved) {
  const kept = ({ setting, values }) => Math.max(0, values.lastIndexOf(parseFloat(choices.get(setting))));
  const positions = Object.fromEntries(given.levers.map((lever) => [lever.setting, kept(lever)]));
  const [tfr, against, remarks] = [element("output", "tfr"), element("span"), element("p", "remark")];
  const controls = given.levers.map((lever) => {
    const { setting, step, values } = lever;
    const input = element("input", { type: "range", name: setting, min: values[1], max: values[values.length - 1], step });
    input.setAttribute("aria-label", lever.name);
    input.addEventListener("input", () => {
      // The step where the slider started stands for the survey's own value.
      const at = (value) => 1 + Math.round((value - values[1]) / step);
      positions[setting] = at(input.valueAsNumber) === at(values[0]) ? 0 : at(input.valueAsNumber);
      remember(setting, positions[setting] ? values[positions[setting]] : "");
      update();
    });
    return { lever, input, text: element("span", "value") };
  });

  function update() {
    const set = [];
    for (const { lever, input, text } of controls) {
      const position = positions[lever.setting];
      input.value = lever.values[position];
      text.textContent = lever.texts[position] + (position ? `, from ${lever.texts[0]}` : "");
      input.setAttribute("aria-valuetext", text.textContent);
      if (lever.remarks) remarks.textContent = lever.remarks[position];
      if (position) set.push(` --set ${lever.setting}=${lever.values[position]}`);
    }
    const value = movedTfr(given, positions);
    tfr.textContent = value === null ? "none" : value.toFixed(2);
    against.textContent =
      value === null ? ": the model does not hold so far out." : againstReplacement(value, given.replacement);
    command.textContent = given.command + set.join("");
    moved(value);
  }

  const reset = element("button", { type: "button" }, "Reset");
  reset.addEventListener("click", () => {
    for (const { setting } of given.levers) {
      positions[setting] = 0;
      remember(setting, "");
    }
    update();
  });
  update();
  return element(
    "div",
    "sliders",
    ...controls.map(({ lever, input, text }) => element("label", "", lever.name, " ", text, input)),
    element("p", "result", "TFR ", tfr, against, reset),
    remarks,
  );
}
