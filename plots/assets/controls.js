// The sliders choose among the frames that the library drew; the pointer reads off their values.
const byId = (id) => document.getElementById(id);
const page = JSON.parse(byId("data").textContent);

const controls = page.sliders.map((slider) => {
  const output = make(byId("sliders"), "output", {for: slider.name});
  const cell = make(byId("sliders"), "div");
  const input = make(cell, "input", {id: slider.name, type: "range", min: 0, max: slider.count - 1, value: 0, "aria-label": slider.name});
  const track = make(cell, "div", {class: "track"});
  const marks = Array.from({length: slider.count}, () => make(track, "span"));
  input.addEventListener("input", show);
  return {input, output, marks};
});

// The last slider varies fastest.
const frameAt = (positions) => page.frames[positions.reduce((index, at, s) => index * page.sliders[s].count + at, 0)];
const isUnstable = (frame) => frame.figure.notes.length > 0;

function nearestPoint(panel, place, x, y) {
  let nearest = null;
  for (const series of panel.series) {
    if (["region", "outline", "area", "stipple"].includes(series.mark)) continue;
    series.x.forEach((value, i) => {
      const at = place(value, series.y[i]);
      const distance = Math.hypot(at[0] - x, at[1] - y);
      // Where two coincide, the earlier is the computed curve and the later the exact one.
      if (distance < (nearest ? nearest.distance - 1e-6 : 25)) nearest = {series, i, at, distance};
    });
  }
  return nearest;
}

function describe(panel, {series, i}) {
  const name = (axis) => axis.label.map((run) => ["_", "", "^"][run.shift + 1] + run.text).join("");
  const lines = series.label === null ? [] : [series.label];
  for (const which of ["x", "y", "z"]) {
    if (panel[which] && series[which] && series[which][i] !== null) {
      const unit = panel.polar && which === "x" ? " rad" : "";
      lines.push(`${name(panel[which])} = ${Number(series[which][i].toPrecision(7))}${unit}`);
    }
  }
  return lines.join("\n");
}

function followPointer(panel, {svg, place}) {
  const ring = make(svg, "circle", {r: 3, fill: "none", stroke: "#000000", visibility: "hidden"});
  const box = byId("hover");
  const point = (found, event) => {
    box.hidden = !found;
    ring.setAttribute("visibility", found ? "visible" : "hidden");
    if (!found) return;
    ring.setAttribute("transform", `translate(${found.at})`);
    box.textContent = describe(panel, found);
    box.style.left = `${Math.max(0, Math.min(event.clientX + 14, innerWidth - box.offsetWidth - 20))}px`;
    box.style.top = `${Math.min(event.clientY + 14, innerHeight - box.offsetHeight - 4)}px`;
  };
  svg.addEventListener("pointermove", (event) => {
    const {x, y} = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
    point(nearestPoint(panel, place, x, y), event);
  });
  svg.addEventListener("pointerleave", () => point(null));
}

function showFigure(figure) {
  document.title = figure.title ?? `dgwave ${page.command}`;
  if (figure.font) document.body.style.fontFamily = `"${figure.font}", sans-serif`;
  byId("title").textContent = figure.title ?? "";
  byId("notes").textContent = figure.notes.join("\n");
  byId("hover").hidden = true;
  byId("panels").replaceChildren();
  byId("panels").style.gridTemplateColumns = `repeat(${figure.columns}, minmax(0, 38em))`;
  for (const panel of figure.panels) {
    const cell = make(byId("panels"), "div");
    if (panel.title !== null) make(cell, "h2", {}, panel.title);
    if (panel.legend === "own") addLegend(cell, [panel]);
    followPointer(panel, addPanel(cell, panel, 720 / figure.font_size));
  }
  byId("legend").replaceChildren();
  addLegend(byId("legend"), figure.panels.filter((panel) => panel.legend === "shared"));
}

function show() {
  const positions = controls.map(({input}) => Number(input.value));
  const frame = frameAt(positions);
  controls.forEach(({input, output, marks}, s) => {
    output.textContent = frame.settings[s];
    output.classList.toggle("unstable", isUnstable(frame));
    input.setAttribute("aria-valuetext", frame.settings[s]);
    marks.forEach((mark, at) => {
      mark.classList.toggle("unstable", isUnstable(frameAt(positions.map((own, t) => (t === s ? at : own)))));
    });
  });
  const axes = byId("fit")?.checked ? frame.own_axes : [];
  showFigure({...frame.figure, panels: frame.figure.panels.map((panel, i) => ({...panel, ...axes[i]}))});
}

if (controls.length > 0) {
  const label = make(byId("sliders"), "label");
  make(label, "input", {id: "fit", type: "checkbox"}).addEventListener("input", show);
  label.append(" fit the axes");
  make(byId("sliders"), "div", {id: "key"}, page.frames.some(isUnstable) ? "Red marks the settings at which the step is unstable." : "");
}
show();
