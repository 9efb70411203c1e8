// The selection at each point of the curve, and the reasons for it.

/** Lists of rising numbers, from the text that `packing.rs` writes. List i is `items[starts[i]..starts[i + 1]]`. */
function unpack(text) {
  const bytes = atob(text);
  let position = 0;
  // A number has seven bits in each byte, lowest first. The eighth says that another byte follows.
  const nextNumber = () => {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = bytes.charCodeAt(position);
      position++;
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
  };

  // A list is its length, and then the distance of each item from the one before.
  const items = new Uint32Array(bytes.length);
  const starts = [0];
  let end = 0;
  while (position < bytes.length) {
    const length = nextNumber();
    let item = 0;
    for (let index = 0; index < length; index++) {
      item += nextNumber();
      items[end] = item;
      end++;
    }
    starts.push(end);
  }
  return { starts, items };
}

/** Counts a set in a row of a table, which shows only the first few names. */
function countSet(row, name) {
  if (row.count < report.names_per_row && name !== undefined) row.names.push(name);
  row.count++;
}

/** Walks along the curve. Each point lists the items that come or go there, so a step back undoes a step forward. */
class Walker {
  constructor() {
    this.changes = unpack(report.slider.changes);
    this.sets = report.slider.sets && unpack(report.slider.sets.members);
    this.chosen = new Uint8Array(report.items.name.length);
    // How many of the changes `chosen` has undergone.
    this.applied = 0;
  }

  /** The selection at a point, in the shape of `report.answer`. */
  at(point) {
    this.walkTo(point);
    const selection = {};
    for (const [key, column] of Object.entries(report.curve)) selection[key] = column[point];
    selection.chosen = [...this.chosen.keys()].filter((item) => this.chosen[item]);
    if (this.sets) Object.assign(selection, this.reasons(selection.chosen));
    return selection;
  }

  walkTo(point) {
    const { starts, items } = this.changes;
    const wanted = starts[point + 1];
    const start = Math.min(this.applied, wanted);
    const end = Math.max(this.applied, wanted);
    for (let position = start; position < end; position++) this.chosen[items[position]] ^= 1;
    this.applied = wanted;
  }

  /** The sets that each step of an order completes. Items are numbered by step, so a set's last one completes it. */
  completions() {
    const steps = report.curve.k.map(() => ({ count: 0, names: [] }));
    const names = report.slider.sets?.name ?? [];
    for (const [set, name] of names.entries()) {
      const start = this.sets.starts[set];
      const end = this.sets.starts[set + 1];
      if (start === end) continue;
      const step = steps[this.sets.items[end - 1]];
      if (step) countSet(step, name);
    }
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
      const start = starts[set];
      const end = starts[set + 1];
      const weight = weights ? weights[set] : 1;
      let lacking = 0;
      for (let position = start; position < end && lacking < 3; position++) {
        if (!this.chosen[items[position]]) {
          lacks[lacking] = items[position];
          lacking++;
        }
      }
      if (lacking === 0) {
        for (let position = start; position < end; position++) worth[items[position]] += weight;
      } else if (lacking < 3) {
        // The first and the last lacking item, as one number.
        const key = lacks[0] * worth.length + lacks[lacking - 1];
        if (!misses.has(key)) misses.set(key, { lacks: lacks.slice(0, lacking), weight: 0, count: 0, names: [] });
        const miss = misses.get(key);
        miss.weight += weight;
        countSet(miss, names?.[set]);
      }
    }
    return { worth: chosen.map((item) => worth[item]), misses: [...misses.values()] };
  }
}
