// Puts the page together, and keeps it in step with the slider and the search.

const { items, curve } = report;
const say = (id, text) => (find(id).textContent = text);
const costOf = (list) => list.reduce((sum, item) => sum + items.cost[item], 0);
const ofTotal = (weight, total) => `${showShare(total ? weight / total : 0)} of ${showWeight(total)}`;
const weightNoun = report.has_weights ? `in ${report.is_money ? "value" : "weight"}` : report.edges;
const costNoun = report.unit ?? (report.has_costs ? "in cost" : report.vertices);

function showTiles({ minimises, cost, weight, bound, baseline, later, chosen }) {
  const [objective, show] = minimises ? [cost, showCost] : [weight, showWeight];
  const priced = report.has_costs ? `${report.vertices}, costing ${showCost(cost)}` : null;
  say("cost", report.unit ? showCost(cost) : showCount(chosen.length));
  say("cost-hint", report.unit ?? priced ?? `of ${showCount(report.vertex_count)} ${report.vertices}`);
  say("weight", showWeight(weight));
  say("weight-hint", `${ofTotal(weight, report.total_weight)} ${weightNoun}`);
  if (minimises) {
    say("bound-title", report.has_costs ? "Least possible cost" : "Fewest possible");
    
  }
  say("bound", bound === objective ? show(bound) : `${minimises ? "≥" : "≤"}\u202f${show(bound)}`);
  const room = `at most ${show(Math.abs(bound - objective))} ${minimises ? "less" : "more"} than this`;
  say("bound-hint", bound === objective ? "proved: none is better" : room);
  say("popular", baseline === null ? "–" : show(baseline));
  const fewer = (minimises ? report.has_costs : report.has_weights) ? "less" : "fewer";
  const difference = `${show(Math.abs(baseline - objective))} ${baseline < objective ? fewer : "more"}`;
  const compared = baseline === objective ? "the same" : `${difference} ${minimises ? costNoun : weightNoun}`;
  say("popular-hint", baseline === null ? "out of reach" : compared);
  find("later").hidden = !later;
  if (later) {
    const [own, popular] = later.map(showWeight);
    const unseen = `Of the later ${report.edges}, which this choice never saw,`;
    say("later", `${unseen} it completes ${own} (${ofTotal(later[0], report.later_weight)}) and popularity ${popular}.`);
  }
}

/** A catalogue may give many items the same name, so the code stays beside it. */
const fullName = (item) => items.name[item] + (items.key.length && items.key[item] !== items.name[item] ? ` (${items.key[item]})` : "");

/** The first few names of some sets, and how many more there are. */
function setNames({ count, names }) {
  const others = names.length && count - names.length;
  return names.join(" · ") + (others ? ` and ${showCount(others)} more` : "");
}

const walker = report.slider && new Walker();
const completions = report.is_order && walker?.completions();
const copies = new Map(report.answer?.copies.map((count, position) => [report.answer.chosen[position], count]));
const hasWorth = report.answer ? report.answer.worth.length === report.answer.chosen.length : Boolean(report.slider?.sets);
const costTitle = report.unit ? "Length" : "Cost";
const gainAt = (step) => curve.weight[step] - (step ? curve.weight[step - 1] : report.initial_weight);
const columns = {
  step: report.is_order && { title: "Step", value: (row) => row.item + 1, show: showCount, rising: true },
  vertex: {
    title: "Name",
    value: (row) => items.name[row.item],
        detail: (row) => (completions ? setNames(completions[row.item]) : ""),
    text: true,
  },
  key: items.key.length > 0 && { title: "Code", value: (row) => items.key[row.item], text: true },
  group: items.group.length > 0 && { title: "Group", value: (row) => items.group[row.item], text: true },
  copies: [...copies.values()].some((count) => count > 1) && { title: "Copies", value: (row) => copies.get(row.item), show: showCount },
  cost: report.has_costs && { title: costTitle, value: (row) => items.cost[row.item], show: showCost },
  completes: report.is_order && { title: "Completes", value: (row) => gainAt(row.item), show: showWeight },
  worth: hasWorth && { title: "Worth", value: (row) => row.worth, show: showWeight, bar: true },
};
const shownColumns = Object.entries(columns).filter(([, column]) => column);
const chosenTable = new Table(
  find("chosen"),
  shownColumns.map(([, column]) => column),
  columns.step || columns.worth || columns.vertex,
  report.is_order ? 10 : 12,
);

const missColumns = [
  {
    title: "Lacking",
    value: (miss) => miss.lacks.map((item) => fullName(item)).join(" + "),
    detail: setNames,
    text: true,
  },
  report.has_costs && { title: costTitle, value: (miss) => costOf(miss.lacks), show: showCost },
  { title: find("misses").dataset.weight, value: (miss) => miss.weight, show: showWeight, bar: true },
].filter(Boolean);
const missTable = new Table(find("misses"), missColumns, missColumns.at(-1), 10);

let selection = { chosen: [] };
const chosenRows = () => selection.chosen.map((item, position) => ({ item, worth: selection.worth?.[position] }));
/** Searching ignores case and accents. */
const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

function showChosen() {
  const query = plain(find("search").value.trim());
  const rows = chosenRows().filter(({ item }) => !query || plain(`${fullName(item)} ${items.group[item] ?? ""}`).includes(query));
  chosenTable.fill(rows, query ? `None of the chosen ${report.vertices} has that in its name.` : "Nothing is chosen.");
}

function show(next) {
  selection = next;
  showTiles(selection);
  chart.mark(selection);
  showChosen();
  // Among equal gains, the cheaper addition comes first.
  const misses = (selection.misses ?? []).sort((left, right) => costOf(left.lacks) - costOf(right.lacks));
  missTable.fill(misses, "There are none.");
  find("misses").hidden = !selection.misses;
}

/** Each zoom shows this many times fewer points, and never fewer than this many steps. */
const ZOOM = 4;

function connectSlider() {
  const [slider, budget, end] = [find("slider"), find("budget"), curve.k.length - 1];
  const moveTo = (point, isTyped) => {
    if (point > chart.lastPoint) zoomTo(point * ZOOM);
    slider.value = point;
    slider.setAttribute("aria-valuetext", `${showCost(curve.k[point])}, completing ${showWeight(curve.weight[point])}`);
    if (!isTyped) budget.value = curve.k[point];
    show(walker.at(point));
  };
  const moveWithin = (k, isTyped) => moveTo(Math.max(lastWithin(curve.k, k), 0), isTyped);
  const zoomTo = (lastPoint) => {
    chart.showUpTo((slider.max = Math.min(Math.max(Math.round(lastPoint), ZOOM), end)));
    find("zoom-in").ariaDisabled = chart.lastPoint <= ZOOM;
    find("zoom-out").ariaDisabled = chart.lastPoint === end;
  };
  find("zoom-in").onclick = () => {
    zoomTo(chart.lastPoint / ZOOM);
    // The slider has moved back within its new range.
    moveTo(slider.valueAsNumber);
  };
  find("zoom-out").onclick = () => zoomTo(chart.lastPoint * ZOOM);
  slider.oninput = () => moveTo(slider.valueAsNumber);
  budget.oninput = () => budget.value && moveWithin(budget.valueAsNumber, true);
  chart.svg.classList.add("movable");
  chart.svg.onpointerdown = chart.svg.onpointermove = (event) => event.buttons && moveWithin(chart.budgetAt(event));
  zoomTo(end);
  moveTo(report.slider.opening);
}

find("main").hidden = !(report.answer ?? report.slider);
const chart = new Chart(find("chart"));
if (report.answer) show(report.answer);
if (report.slider) connectSlider();
if (!hasWorth) say("chosen-hint", `This page cannot count worths and near misses for these ${report.edges}.`);

addEventListener("resize", () => chart.draw());
find("search").oninput = showChosen;
find("download").onclick = () => {
  // Sums of decimals pick up binary rounding, which the data's own places undo.
  const cell = ({ value, show, text }, row) => (text ? value(row) : Number((show === showWeight ? showDigits : show)(value(row)).replaceAll(",", "")));
  const rows = chosenTable.sorted(chosenRows()).map((row) => shownColumns.map(([, column]) => cell(column, row)));
  download(`selection-${selection.k}.csv`, [shownColumns.map(([key]) => key), ...rows]);
};
find("download-curve").onclick = () => {
  const keys = ["k", "weight", "bound", "baseline"];
  download("curve.csv", [keys, ...curve.k.map((_, point) => keys.map((key) => curve[key][point]))]);
};
// The whole list belongs in the workbook.
const PRINTED_ROWS = 15;
addEventListener("beforeprint", () => chosenTable.draw(PRINTED_ROWS));
addEventListener("afterprint", () => chosenTable.draw());
