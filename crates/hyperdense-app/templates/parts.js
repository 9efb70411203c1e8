// The table of the parts.

const PRINTED_PARTS = 60;

const figureColumn = (title, position) => ({
  title,
  // A part without the figure comes last among the falling ones.
  value: (row) => row.values[position] ?? -Number.MAX_VALUE,
  show: (_, row) => row.texts[position],
});
// A text column heads its row only if it has a `detail`, so the names get an empty one.
const nameColumn = { title: report.by, value: (row) => row.name, detail: () => "", text: true };
const columns = [nameColumn, ...report.columns.map(figureColumn)];

const table = new Table(find("parts"), columns, columns[1], 25);
table.fill(report.rows, "There is no part.");

addEventListener("beforeprint", () => table.draw(PRINTED_PARTS));
addEventListener("afterprint", () => table.draw());
