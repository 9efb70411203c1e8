// A table that sorts by any column and shows its rows a page at a time.

const MORE_ROWS = 200;
const compareText = new Intl.Collator("en", { numeric: true }).compare;

/**
 * A column has a `title`, a `value` for each row and a way to `show` it. A `text` column with a `detail` heads its row,
 * a `rising` one sorts upwards first, and one with a `bar` draws each value beside the largest.
 */
class Table {
  constructor(section, columns, sortedBy, firstRows) {
    this.columns = columns;
    this.body = section.querySelector("tbody");
    this.empty = section.querySelector(".empty");
    this.more = section.querySelector(".more");
    this.limit = firstRows;
    this.rows = [];
    this.headers = columns.map((column) => {
      const button = element("button", { type: "button", onclick: () => this.sortBy(column) }, column.title);
      return element("th", { scope: "col", className: column.text ? "text" : "" }, button);
    });
    section.querySelector("thead tr").append(...this.headers);
    this.more.onclick = () => this.draw((this.limit += MORE_ROWS));
    this.sortBy(sortedBy);
  }

  sortBy(column) {
    this.rising = column === this.sortedBy ? !this.rising : Boolean(column.text || column.rising);
    this.sortedBy = column;
    this.headers.forEach((header) => header.removeAttribute("aria-sort"));
    this.headers[this.columns.indexOf(column)].setAttribute("aria-sort", this.rising ? "ascending" : "descending");
    this.fill(this.rows, this.empty.textContent);
  }

  sorted(rows) {
    const { value, text } = this.sortedBy;
    const compare = text ? compareText : (left, right) => left - right;
    const sign = this.rising ? 1 : -1;
    return rows.sort((left, right) => sign * compare(value(left), value(right)));
  }

  fill(rows, ifEmpty) {
    this.rows = this.sorted(rows);
    this.empty.textContent = rows.length ? "" : ifEmpty;
    this.draw();
  }

  draw(limit = this.limit) {
    const largest = (column) => this.rows.reduce((most, row) => Math.max(most, column.value(row)), 0);
    const scales = this.columns.map((column) => (column.bar ? largest(column) || 1 : 0));
    const cells = (row) => this.columns.map((column, index) => Table.cell(column, row, scales[index]));
    this.body.replaceChildren(...this.rows.slice(0, limit).map((row) => element("tr", {}, ...cells(row))));
    const hidden = this.rows.length - limit;
    this.more.hidden = hidden <= 0;
    this.more.dataset.printed = `and ${showCount(hidden)} more`;
    this.more.textContent = hidden > MORE_ROWS ? `Show ${MORE_ROWS} more of ${showCount(hidden)}` : `Show ${hidden} more`;
  }

  static cell(column, row, scale) {
    const value = column.value(row);
    if (column.text) {
      const detail = column.detail?.(row);
      const below = detail ? [element("small", {}, detail)] : [];
            const [tag, scope] = column.detail ? ["th", { scope: "row" }] : ["td", {}];
      return element(tag, { ...scope, className: "text" }, element("bdi", {}, value), ...below);
    }
    const bar = column.bar ? [element("span", { className: "bar", style: `--share: ${(100 * value) / scale}%` })] : [];
    return element("td", {}, column.show(value, row), ...bar);
  }
}
