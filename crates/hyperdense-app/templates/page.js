// Puts the page together, and keeps it in step with the slider and the search.

const { items, curve } = report;
const costTitle = report.unit ? "Length" : "Cost";

/** Each zoom shows this many times fewer points, and never fewer than this many steps. */
const ZOOM = 4;
/** Paper gets only so many rows, since the whole list belongs in the workbook. */
const PRINTED_ROWS = 15;

// The tiles, which give the figures of a selection.

const weightedNoun = report.is_money ? "in value" : "in weight";
const weightNoun = report.has_weights ? weightedNoun : report.edges;
const costNoun = report.unit ?? (report.has_costs ? "in cost" : report.vertices);

function say(id, text) {
  find(id).textContent = text;
}

function ofTotal(weight, total) {
  const share = total ? weight / total : 0;
  return `${showShare(share)} of ${showWeight(total)}`;
}

function showCostTile({ cost, chosen }) {
  const ofAll = `of ${showCount(report.vertex_count)} ${report.vertices}`;
  const hint = report.has_costs ? `${report.vertices}, costing ${showCost(cost)}` : ofAll;
  say("cost", report.unit ? showCost(cost) : showCount(chosen.length));
  say("cost-hint", report.unit ?? hint);
}

function showWeightTile({ weight }) {
  say("weight", showWeight(weight));
  say("weight-hint", `${ofTotal(weight, report.total_weight)} ${weightNoun}`);
}

function showBoundTile({ minimises, cost, weight, bound }) {
  const objective = minimises ? cost : weight;
  const show = minimises ? showCost : showWeight;
  if (minimises) say("bound-title", report.has_costs ? "Least possible cost" : "Fewest possible");
  if (bound === objective) {
    say("bound", show(bound));
    say("bound-hint", "proved: none is better");
  } else {
    const room = show(Math.abs(bound - objective));
    say("bound", `${minimises ? "≥" : "≤"}\u202f${show(bound)}`);
    say("bound-hint", `at most ${room} ${minimises ? "less" : "more"} than this`);
  }
}

function showBaselineTile({ minimises, cost, weight, baseline }) {
  if (baseline === null) {
    say("popular", "–");
    say("popular-hint", "out of reach");
    return;
  }
  const objective = minimises ? cost : weight;
  const show = minimises ? showCost : showWeight;
  say("popular", show(baseline));
  if (baseline === objective) {
    say("popular-hint", "the same");
    return;
  }
  const isAmount = minimises ? report.has_costs : report.has_weights;
  const fewer = isAmount ? "less" : "fewer";
  const direction = baseline < objective ? fewer : "more";
  const noun = minimises ? costNoun : weightNoun;
  say("popular-hint", `${show(Math.abs(baseline - objective))} ${direction} ${noun}`);
}

function showLaterScore({ later }) {
  find("later").hidden = !later;
  if (!later) return;
  const [own, popular] = later;
  const unseen = `Of the later ${report.edges}, which this choice never saw,`;
  const completed = `${showWeight(own)} (${ofTotal(own, report.later_weight)})`;
  say("later", `${unseen} it completes ${completed} and popularity ${showWeight(popular)}.`);
}

function showTiles(selection) {
  showCostTile(selection);
  showWeightTile(selection);
  showBoundTile(selection);
  showBaselineTile(selection);
  showLaterScore(selection);
}

// The tables of the chosen items and of the near misses.

/** A catalogue may give many items the same name, so the code stays beside it. */
function fullName(item) {
  const name = items.name[item];
  const hasOwnCode = items.key.length > 0 && items.key[item] !== name;
  return hasOwnCode ? `${name} (${items.key[item]})` : name;
}

/** The first few names of some sets, and how many more there are. */
function setNames({ count, names }) {
  if (names.length === 0) return "";
  const shown = names.join(" · ");
  const others = count - names.length;
  return others ? `${shown} and ${showCount(others)} more` : shown;
}

function costOf(list) {
  let sum = 0;
  for (const item of list) sum += items.cost[item];
  return sum;
}

/** The weight that a step of an order adds. */
function gainAt(step) {
  const before = step === 0 ? report.initial_weight : curve.weight[step - 1];
  return curve.weight[step] - before;
}

/** Whether each chosen item has a worth, which is stated in the answer or else counted from the sets. */
function knowsWorth() {
  if (report.answer) return report.answer.worth.length === report.answer.chosen.length;
  return Boolean(report.slider?.sets);
}

/** How many copies the answer has of each of its items. */
function copiesByItem() {
  const { answer } = report;
  if (!answer) return new Map();
  return new Map(answer.copies.map((count, position) => [answer.chosen[position], count]));
}

/** The columns of the chosen items in their order, each under the heading that it has in a CSV file. */
function chosenColumns(walker) {
  const completions = report.is_order && walker ? walker.completions() : null;
  const copies = copiesByItem();
  const columns = {};
  if (report.is_order) {
    columns.step = { title: "Step", value: (row) => row.item + 1, show: showCount, rising: true };
  }
  columns.vertex = {
    title: "Name",
    value: (row) => items.name[row.item],
    detail: (row) => (completions ? setNames(completions[row.item]) : ""),
    text: true,
  };
  if (items.key.length > 0) {
    columns.key = { title: "Code", value: (row) => items.key[row.item], text: true };
  }
  if (items.group.length > 0) {
    columns.group = { title: "Group", value: (row) => items.group[row.item], text: true };
  }
  if ([...copies.values()].some((count) => count > 1)) {
    columns.copies = { title: "Copies", value: (row) => copies.get(row.item), show: showCount };
  }
  if (report.has_costs) {
    columns.cost = { title: costTitle, value: (row) => items.cost[row.item], show: showCost };
  }
  if (report.is_order) {
    columns.completes = { title: "Completes", value: (row) => gainAt(row.item), show: showWeight };
  }
  if (knowsWorth()) {
    columns.worth = { title: "Worth", value: (row) => row.worth, show: showWeight, bar: true };
  }
  return columns;
}

function newChosenTable(columns) {
  const sortedBy = columns.step ?? columns.worth ?? columns.vertex;
  const firstRows = report.is_order ? 10 : 12;
  return new Table(find("chosen"), Object.values(columns), sortedBy, firstRows);
}

function newMissTable() {
  const section = find("misses");
  const lacking = {
    title: "Lacking",
    value: (miss) => miss.lacks.map(fullName).join(" + "),
    detail: setNames,
    text: true,
  };
  const cost = { title: costTitle, value: (miss) => costOf(miss.lacks), show: showCost };
  const weight = { title: section.dataset.weight, value: (miss) => miss.weight, show: showWeight, bar: true };
  const columns = report.has_costs ? [lacking, cost, weight] : [lacking, weight];
  return new Table(section, columns, weight, 10);
}

const walker = report.slider ? new Walker() : null;
const columns = chosenColumns(walker);
const chosenTable = newChosenTable(columns);
const missTable = newMissTable();

// The selection that the page shows.

let selection = { chosen: [] };

function chosenRows() {
  return selection.chosen.map((item, position) => ({ item, worth: selection.worth?.[position] }));
}

/** A text as the search sees it, which is without case and accents. */
function searchable(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

function showChosen() {
  const query = searchable(find("search").value.trim());
  if (!query) {
    chosenTable.fill(chosenRows(), "Nothing is chosen.");
    return;
  }
  const matches = ({ item }) => searchable(`${fullName(item)} ${items.group[item] ?? ""}`).includes(query);
  chosenTable.fill(chosenRows().filter(matches), `None of the chosen ${report.vertices} has that in its name.`);
}

function showMisses() {
  const misses = selection.misses ?? [];
  // Among equal gains, the cheaper addition comes first.
  misses.sort((left, right) => costOf(left.lacks) - costOf(right.lacks));
  missTable.fill(misses, "There are none.");
  find("misses").hidden = !selection.misses;
}

function showSelection(next) {
  selection = next;
  showTiles(selection);
  chart.mark(selection);
  showChosen();
  showMisses();
}

/** The controls that choose a point of the curve: the slider, the field of the budget, the zoom and the chart. */
class Controls {
  constructor() {
    this.slider = find("slider");
    this.budget = find("budget");
    this.end = curve.k.length - 1;
  }

  connect() {
    const { slider, budget } = this;
    find("zoom-in").onclick = () => {
      this.zoomTo(chart.lastPoint / ZOOM);
      // The slider has moved back within its new range.
      this.moveTo(slider.valueAsNumber);
    };
    find("zoom-out").onclick = () => this.zoomTo(chart.lastPoint * ZOOM);
    slider.oninput = () => this.moveTo(slider.valueAsNumber);
    budget.oninput = () => {
      if (budget.value) this.moveWithin(budget.valueAsNumber, { isTyped: true });
    };
    const followPointer = (event) => {
      if (event.buttons) this.moveWithin(chart.budgetAt(event));
    };
    chart.svg.classList.add("movable");
    chart.svg.onpointerdown = followPointer;
    chart.svg.onpointermove = followPointer;
  }

  /** Shows the selection at a point. A budget that is being typed is left as it stands. */
  moveTo(point, { isTyped = false } = {}) {
    if (point > chart.lastPoint) this.zoomTo(point * ZOOM);
    const spoken = `${showCost(curve.k[point])}, completing ${showWeight(curve.weight[point])}`;
    this.slider.value = point;
    this.slider.setAttribute("aria-valuetext", spoken);
    if (!isTyped) this.budget.value = curve.k[point];
    showSelection(walker.at(point));
  }

  /** Moves to the last point within a budget, or to the first if none is. */
  moveWithin(k, options) {
    this.moveTo(Math.max(lastWithin(curve.k, k), 0), options);
  }

  /** Ends the chart and the slider at about this point. */
  zoomTo(wanted) {
    const lastPoint = Math.min(Math.max(Math.round(wanted), ZOOM), this.end);
    this.slider.max = lastPoint;
    chart.showUpTo(lastPoint);
    find("zoom-in").ariaDisabled = lastPoint <= ZOOM;
    find("zoom-out").ariaDisabled = lastPoint === this.end;
  }
}

// The downloads.

function csvValue(column, row) {
  const value = column.value(row);
  if (column.text) return value;
  // Sums of decimals pick up binary rounding, which the data's own places undo.
  const show = column.show === showWeight ? showDigits : column.show;
  return Number(show(value).replaceAll(",", ""));
}

function downloadSelection() {
  const rows = [Object.keys(columns)];
  for (const row of chosenTable.sorted(chosenRows())) {
    rows.push(chosenTable.columns.map((column) => csvValue(column, row)));
  }
  download(`selection-${selection.k}.csv`, rows);
}

function downloadCurve() {
  const keys = ["k", "weight", "bound", "baseline"];
  const rows = [keys];
  for (const point of curve.k.keys()) rows.push(keys.map((key) => curve[key][point]));
  download("curve.csv", rows);
}

// The start. The chart measures its width, so the page is shown before the chart is made.

find("main").hidden = !report.answer && !report.slider;
const chart = new Chart(find("chart"));
if (report.answer) showSelection(report.answer);
if (report.slider) {
  const controls = new Controls();
  controls.connect();
  controls.zoomTo(controls.end);
  controls.moveTo(report.slider.opening);
}
if (!knowsWorth()) say("chosen-hint", `This page cannot count worths and near misses for these ${report.edges}.`);

find("search").oninput = showChosen;
find("download").onclick = downloadSelection;
find("download-curve").onclick = downloadCurve;
addEventListener("resize", () => chart.draw());
addEventListener("beforeprint", () => chosenTable.draw(PRINTED_ROWS));
addEventListener("afterprint", () => chosenTable.draw());
