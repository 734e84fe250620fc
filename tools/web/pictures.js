// The controls of a picture: the frames of a trace, and the full size on a narrow screen.
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const button = (words, ariaLabel = null) => element("button", { type: "button", ariaLabel }, words);

// A trace is one picture with its frames stacked. Its box shows one frame at a time.
function addFrames(image, view, controls) {
  const count = Number(image.dataset.frames);
  const [width, height] = ["width", "height"].map((side) => image.getAttribute(side));
  const back = button("‹ Back", "Back one frame");
  const forward = button("Forward ›", "Forward one frame");
  const toggle = button("Show all");
  const counter = element("span", { role: "status" });
  const ariaLabel = `${image.alt}. The arrow keys turn the frames.`;
  const trace = element("div", { className: "trace", tabIndex: 0, role: "group", ariaLabel });
  controls.prepend(back, counter, forward, toggle);
  view.replaceWith(trace);
  trace.append(controls, view);
  let frame = 0;
  let showAll = false;

  function show(wanted, all = false) {
    [frame, showAll] = [Math.max(0, Math.min(count - 1, wanted)), all];
    image.style.aspectRatio = `${width} / ${all ? height : height / count}`;
    image.style.objectPosition = `0 ${(100 * frame) / (count - 1)}%`;
    counter.textContent = all ? `${count} frames` : `${frame + 1} of ${count}`;
    // Not `disabled`, which would take the keyboard's focus away at either end.
    back.ariaDisabled = !all && frame == 0;
    forward.ariaDisabled = !all && frame == count - 1;
    toggle.ariaPressed = all;
  }

  back.onclick = () => show(frame - 1);
  forward.onclick = () => show(frame + 1);
  toggle.onclick = () => show(frame, !showAll);
  trace.onkeydown = (event) => {
    const wanted = { ArrowLeft: frame - 1, ArrowRight: frame + 1, Home: 0, End: count }[event.key];
    if (wanted === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    show(wanted);
  };
  show(0);
}

// A picture that must shrink by more than a quarter can be enlarged, and then scrolls sideways.
// A trace starts out enlarged, since its letters are the smallest.
function addEnlarging(image, view, controls, enlarged) {
  const toggle = button("Enlarge");
  const hint = element("span", {}, "Scroll sideways ↔");
  controls.append(toggle, hint);

  function update() {
    const squeezed = view.closest(".plate").clientWidth < 0.75 * image.getAttribute("width");
    view.classList.toggle("enlarged", squeezed && enlarged);
    toggle.hidden = !squeezed;
    toggle.ariaPressed = enlarged;
    hint.hidden = !(squeezed && enlarged);
  }

  toggle.onclick = () => {
    enlarged = !enlarged;
    update();
  };
  addEventListener("resize", update);
  view.closest("details")?.addEventListener("toggle", update);
  update();
}

function addControls(image) {
  const view = element("div", { className: "window" });
  const controls = element("div", { className: "controls" });
  const isTrace = image.dataset.frames > 1;
  image.replaceWith(view);
  view.append(image);
  if (isTrace) addFrames(image, view, controls);
  else view.after(controls);
  addEnlarging(image, view, controls, isTrace);
}
