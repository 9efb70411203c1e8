// The curve of weight against budget, with its bound and the stronger ranking.

function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/** Round numbers from 0 to `most`, about `count` of them and no finer than the data's decimal places. */
function ticks(most, count, places) {
  const rough = Math.max(most / count, 10 ** -places);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  return Array.from({ length: Math.floor(most / step + 1e-9) + 1 }, (_, index) => index * step);
}

class Chart {
  constructor(svg) {
    this.svg = svg;
    this.showUpTo(report.curve.k.length - 1);
  }

  /** Shows the curve from its start to this point. */
  showUpTo(lastPoint) {
    this.lastPoint = lastPoint;
    this.lastK = Math.max(report.curve.k[lastPoint] ?? 0, report.answer?.k ?? 0) || 1;
    this.top = 1.04 * Math.max(report.curve[report.draws_bound ? "bound" : "weight"][lastPoint] ?? 0, report.answer?.weight ?? 0) || 1;
    this.draw();
  }

  /** Lays the chart out in real pixels, so that its text keeps its size on a phone. */
  draw() {
    const width = this.svg.getBoundingClientRect().width || 640;
    const height = Math.round(Math.min(330, Math.max(230, 0.42 * width)));
    Object.assign(this, { left: 44, right: width - 12, ceiling: 24, floor: height - 42 });
    this.svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
    const { curve } = report;
    const best = this.path(curve.k, curve.weight);
    this.marker = shape("g", {});
    this.svg.replaceChildren(
      ...this.axes(),
      shape("path", { class: "area", d: best && `${best}V${this.floor}H${this.x(curve.k[0])}Z` }),
      shape("path", { class: "bound", d: report.draws_bound ? this.path(curve.k, curve.bound) : "" }),
      shape("path", { class: "popular", d: this.path(curve.k, curve.baseline) }),
      shape("path", { class: "best", d: best }),
      this.marker,
    );
    if (this.marked) this.mark(this.marked);
  }

  x(k) {
    return this.left + (k / this.lastK) * (this.right - this.left);
  }

  y(weight) {
    return this.floor - (weight / this.top) * (this.floor - this.ceiling);
  }

  /** The budget under a pointer: the inverse of `x`. */
  budgetAt(event) {
    const share = (event.clientX - this.svg.getBoundingClientRect().left - this.left) / (this.right - this.left);
    return Math.min(share, 1) * this.lastK;
  }

  axes() {
    const label = (x, y, anchor, text) => shape("text", { x, y, "text-anchor": anchor }, text);
    const budgets = ticks(this.lastK, (this.right - this.left) / 70, report.cost_places);
    return [
      ...ticks(this.top, 7, report.weight_places).flatMap((weight) => [
        shape("path", { class: "grid", d: `M${this.left},${this.y(weight)}H${this.right}` }),
        label(this.left - 8, this.y(weight) + 4, "end", showTick(weight, this.top)),
      ]),
      ...budgets.map((k) => label(this.x(k), this.floor + 18, "middle", showTick(k, this.lastK))),
      label(0, 12, "start", this.svg.dataset.weight),
      label((this.left + this.right) / 2, this.floor + 37, "middle", this.svg.dataset.cost),
    ];
  }

  /** A line through the points, with at most two to a pixel. */
  path(budgets, weights) {
    const corners = [];
    let drawn = -Infinity;
    for (let index = 0; index <= this.lastPoint; index++) {
      const x = this.x(budgets[index]);
      if (x - drawn < 0.5 && index < this.lastPoint) continue;
      corners.push(`${x.toFixed(1)},${this.y(Math.min(weights[index], this.top)).toFixed(1)}`);
      drawn = x;
    }
    return corners.length ? `M${corners.join("L")}` : "";
  }

  mark(point) {
    this.marked = point;
    const cx = this.x(point.k);
    const dot = (kind, r, weight) => shape("circle", { class: kind, cx, cy: this.y(weight), r });
    this.marker.replaceChildren(
      shape("path", { class: "rule", d: `M${cx},${this.ceiling}V${this.floor}` }),
      dot("dot-popular", 5, report.curve.baseline[lastWithin(report.curve.k, point.k)] ?? 0),
      dot("dot-best", 6.5, point.weight),
    );
  }
}
