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
    this.more.onclick = () => {
      this.limit += MORE_ROWS;
      this.draw();
    };
    this.sortBy(sortedBy);
  }

  /** Sorting by the same column again turns the order round. */
  sortBy(column) {
    if (column === this.sortedBy) this.rising = !this.rising;
    else this.rising = Boolean(column.text || column.rising);
    this.sortedBy = column;
    for (const header of this.headers) header.removeAttribute("aria-sort");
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
    const fullBars = this.columns.map((column) => (column.bar ? this.fullBar(column) : 0));
    const lines = [];
    for (const row of this.rows.slice(0, limit)) {
      const cells = this.columns.map((column, index) =>
        column.text ? textCell(column, row) : numberCell(column, row, fullBars[index]),
      );
      lines.push(element("tr", {}, ...cells));
    }
    this.body.replaceChildren(...lines);
    this.offerMore(this.rows.length - limit);
  }

  /** The value that fills the bar of a column: its largest, but never 0. */
  fullBar(column) {
    let largest = 0;
    for (const row of this.rows) largest = Math.max(largest, column.value(row));
    return largest || 1;
  }

  /** Labels the button below the table, for so many rows that are not shown. */
  offerMore(hidden) {
    this.more.hidden = hidden <= 0;
    this.more.dataset.printed = `and ${showCount(hidden)} more`;
    if (hidden > MORE_ROWS) this.more.textContent = `Show ${MORE_ROWS} more of ${showCount(hidden)}`;
    else this.more.textContent = `Show ${hidden} more`;
  }
}

function textCell(column, row) {
  const text = element("bdi", {}, column.value(row));
  if (!column.detail) return element("td", { className: "text" }, text);
  const cell = element("th", { scope: "row", className: "text" }, text);
  const detail = column.detail(row);
  if (detail) cell.append(element("small", {}, detail));
  return cell;
}

function numberCell(column, row, fullBar) {
  const value = column.value(row);
  const cell = element("td", {}, column.show(value, row));
  if (column.bar) cell.append(element("span", { className: "bar", style: `--share: ${(100 * value) / fullBar}%` }));
  return cell;
}
