// The reader's choices, kept after the # of the address, so that a reload or a link restores them.
const choices = new URLSearchParams(location.hash.slice(1));

function remember(name, value) {
  // The last choice in the address is the one that a shared link scrolls to.
  choices.delete(name);
  choices.set(name, value);
  history.replaceState(null, "", `#${choices}`);
}

function lastChosen() {
  const name = [...choices.keys()].pop();
  return name && (document.getElementById(name) ?? document.getElementsByName(name)[0])?.closest("section");
}

// A link that scrolls without touching the address.
function linkTo(id, text) {
  const link = element("a", { href: `#${id}` }, text);
  link.addEventListener("click", (event) => {
    event.preventDefault();
    const target = document.getElementById(id);
    const fold = target.closest("details") ?? target.querySelector(":scope > details");
    if (fold) fold.open = true;
    target.tabIndex = -1;
    target.focus({ preventScroll: true });
    target.scrollIntoView();
  });
  return link;
}

let pending = 0;

// The body's state says when every chart is drawn.
async function busy(work) {
  pending += 1;
  document.body.dataset.state = "drawing";
  try {
    await work();
  } finally {
    if (--pending === 0) document.body.dataset.state = "drawn";
  }
}

// `options` are [value, text] pairs. The remembered choice wins over `first`, if it is among them.
function offer(select, options, first) {
  select.replaceChildren(...options.map(([value, text]) => new Option(text, value)));
  const values = options.map(([value]) => String(value));
  select.value = [choices.get(select.id), String(first), values[0]].find((one) => values.includes(one));
}

function picker(id, label, options, first, changed) {
  const select = element("select", { id });
  offer(select, options, first);
  select.addEventListener("change", () => {
    remember(id, select.value);
    busy(changed);
  });
  return { select, node: element("label", "picker", label, select) };
}
