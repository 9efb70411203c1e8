// The selection at each point of the curve, and the reasons for it.

/** Lists of rising numbers, from the text that `packing.rs` writes. List i is `items[starts[i]..starts[i + 1]]`. */
function unpack(text) {
  const bytes = atob(text);
  let position = 0;
  const next = () => {
    for (let value = 0, scale = 1; ; scale *= 128) {
      const byte = bytes.charCodeAt(position++);
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
  };
  const items = new Uint32Array(bytes.length);
  const starts = [0];
  for (let end = 0; position < bytes.length; starts.push(end)) {
    for (let left = next(), item = 0; left > 0; left--) items[end++] = item += next();
  }
  return { starts, items };
}

/** Walks along the curve. Each point lists the items that come or go there, so a step back undoes a step forward. */
class Walker {
  constructor() {
    this.changes = unpack(report.slider.changes);
    this.sets = report.slider.sets && unpack(report.slider.sets.members);
    this.chosen = new Uint8Array(report.items.name.length);
    this.applied = 0;
  }

  /** The selection at a point, in the shape of `report.answer`. */
  at(point) {
    const { starts, items } = this.changes;
    const end = starts[point + 1];
    for (let position = Math.min(this.applied, end); position < Math.max(this.applied, end); position++) {
      this.chosen[items[position]] ^= 1;
    }
    this.applied = end;
    const chosen = [...this.chosen.keys()].filter((item) => this.chosen[item]);
    const figures = Object.fromEntries(Object.entries(report.curve).map(([key, column]) => [key, column[point]]));
    return { ...figures, chosen, ...(this.sets && this.reasons(chosen)) };
  }

  /** For an order, the sets that each step completes. Its items are numbered by step, so a set's last one completes it. */
  completions() {
    const steps = report.curve.k.map(() => ({ count: 0, names: [] }));
    report.slider.sets?.name?.forEach((name, set) => {
      const [start, end] = [this.sets.starts[set], this.sets.starts[set + 1]];
      const step = start < end && steps[this.sets.items[end - 1]];
      if (step && step.count++ < report.names_per_row) step.names.push(name);
    });
    return steps;
  }

  /** The weight lost without each chosen item, and the sets that lack one or two, grouped by what they lack. */
  reasons(chosen) {
    const { starts, items } = this.sets;
    const { weight: weights, name: names } = report.slider.sets;
    const worth = new Float64Array(this.chosen.length);
    const misses = new Map();
    const lacks = [];
    for (let set = 0; set + 1 < starts.length; set++) {
      const weight = weights ? weights[set] : 1;
      let lacking = 0;
      for (let position = starts[set]; position < starts[set + 1] && lacking < 3; position++) {
        if (!this.chosen[items[position]]) lacks[lacking++] = items[position];
      }
      if (lacking === 0) {
        for (let position = starts[set]; position < starts[set + 1]; position++) worth[items[position]] += weight;
      } else if (lacking < 3) {
        const key = lacks[0] * worth.length + lacks[lacking - 1];
        if (!misses.has(key)) misses.set(key, { lacks: lacks.slice(0, lacking), weight: 0, count: 0, names: [] });
        const miss = misses.get(key);
        miss.weight += weight;
        if (miss.count++ < report.names_per_row && names) miss.names.push(names[set]);
      }
    }
    return { worth: chosen.map((item) => worth[item]), misses: [...misses.values()] };
  }
}
