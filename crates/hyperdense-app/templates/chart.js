// The curve of weight against budget, with its bound and the stronger ranking.

/** A new element of a drawing. */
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
  const length = Math.floor(most / step + 1e-9) + 1;
  return Array.from({ length }, (_, index) => index * step);
}

function label(x, y, anchor, text) {
  return shape("text", { x, y, "text-anchor": anchor }, text);
}

class Chart {
  constructor(svg) {
    this.svg = svg;
    this.showUpTo(report.curve.k.length - 1);
  }

  /** Shows the curve from its start to this point. */
  showUpTo(lastPoint) {
    const { curve, answer } = report;
    const highestLine = report.draws_bound ? curve.bound : curve.weight;
    const mostWeight = Math.max(highestLine[lastPoint] ?? 0, answer?.weight ?? 0);
    const mostK = Math.max(curve.k[lastPoint] ?? 0, answer?.k ?? 0);
    this.lastPoint = lastPoint;
    // The scales divide by the ends of the axes, so neither may be 0.
    this.lastK = mostK || 1;
    this.top = 1.04 * mostWeight || 1;
    this.draw();
  }

  /** Lays the chart out in real pixels, so that its text keeps its size on a phone. */
  draw() {
    const width = this.svg.getBoundingClientRect().width || 640;
    const height = Math.round(Math.min(330, Math.max(230, 0.42 * width)));
    this.left = 44;
    this.right = width - 12;
    this.ceiling = 24;
    this.floor = height - 42;
    this.svg.setAttribute("viewBox", `0 0 ${width} ${height}`);

    const { curve } = report;
    const best = this.path(curve.k, curve.weight);
    const area = best ? `${best}V${this.floor}H${this.x(curve.k[0])}Z` : "";
    const bound = report.draws_bound ? this.path(curve.k, curve.bound) : "";
    this.marker = shape("g", {});
    this.svg.replaceChildren(
      ...this.axes(),
      shape("path", { class: "area", d: area }),
      shape("path", { class: "bound", d: bound }),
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
    const x = event.clientX - this.svg.getBoundingClientRect().left;
    const share = (x - this.left) / (this.right - this.left);
    return Math.min(share, 1) * this.lastK;
  }

  /** The grid, the labels of the ticks, and the titles of both axes. */
  axes() {
    const shapes = [];
    for (const weight of ticks(this.top, 7, report.weight_places)) {
      const y = this.y(weight);
      shapes.push(shape("path", { class: "grid", d: `M${this.left},${y}H${this.right}` }));
      shapes.push(label(this.left - 8, y + 4, "end", showTick(weight, this.top)));
    }
    for (const k of ticks(this.lastK, (this.right - this.left) / 70, report.cost_places)) {
      shapes.push(label(this.x(k), this.floor + 18, "middle", showTick(k, this.lastK)));
    }
    shapes.push(label(0, 12, "start", this.svg.dataset.weight));
    shapes.push(label((this.left + this.right) / 2, this.floor + 37, "middle", this.svg.dataset.cost));
    return shapes;
  }

  /** A line through the points, with at most two to a pixel. */
  path(budgets, weights) {
    const corners = [];
    let previousX = -Infinity;
    for (let index = 0; index <= this.lastPoint; index++) {
      const x = this.x(budgets[index]);
      if (x - previousX < 0.5 && index < this.lastPoint) continue;
      const y = this.y(Math.min(weights[index], this.top));
      corners.push(`${x.toFixed(1)},${y.toFixed(1)}`);
      previousX = x;
    }
    return corners.length ? `M${corners.join("L")}` : "";
  }

  /** Marks a selection, and what the ranking completes within the same budget. */
  mark(point) {
    this.marked = point;
    const { curve } = report;
    const x = this.x(point.k);
    const baseline = curve.baseline[lastWithin(curve.k, point.k)] ?? 0;
    const dot = (kind, radius, weight) => shape("circle", { class: kind, cx: x, cy: this.y(weight), r: radius });
    this.marker.replaceChildren(
      shape("path", { class: "rule", d: `M${x},${this.ceiling}V${this.floor}` }),
      dot("dot-popular", 5, baseline),
      dot("dot-best", 6.5, point.weight),
    );
  }
}
