// The report's data, and the helpers that every part of the page uses.

const report = JSON.parse(document.getElementById("data").textContent);
const find = (id) => document.getElementById(id);

/** A new element. Text is only ever added as text, so no name can become markup. */
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const formatter = (options) => new Intl.NumberFormat("en-US", options).format;
const showCount = formatter({});
const showCost = formatter({ maximumFractionDigits: Math.min(report.cost_places, 20) });
const showCompact = formatter({ notation: "compact", maximumSignificantDigits: 3 });
const showPercent = formatter({ style: "percent", maximumFractionDigits: 1 });

/** A weight without its currency or unit. Money keeps both digits of its cents. */
const showDigits = formatter({
  minimumFractionDigits: report.is_money && report.weight_places === 2 ? 2 : 0,
  maximumFractionDigits: Math.min(report.weight_places, 20),
});

function showWeight(weight) {
  const digits = showDigits(weight);
  return report.has_weights ? report.affixes.join(digits) : digits;
}

/** The label of a tick, on an axis that ends at `most`. */
function showTick(value, most) {
  const isShort = 1 <= most && most < 10_000;
  return isShort ? showCount(value) : showCompact(value);
}

/** A share to one decimal place, which is 0% or 100% only if it is exactly that. */
function showShare(share) {
  if (0 < share && share < 0.0005) return "under 0.1%";
  if (0.9995 <= share && share < 1) return "over 99.9%";
  return showPercent(share);
}

/** The last position in the rising `values` that is at most `limit`, or -1. */
function lastWithin(values, limit) {
  let low = 0;
  let high = values.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** A value as a field of a CSV file. A name that a spreadsheet would run as a formula gets a leading apostrophe. */
function csvField(value) {
  if (typeof value !== "string") return value ?? "";
  const isFormula = /^\s*[=+\-@]|^[\t\r]/.test(value);
  const safe = isFormula ? `'${value}` : value;
  // A spreadsheet with another separator would cut a formula out of a name that is not quoted.
  const needsQuotes = /[",\r\n]|^[#%]|[;\t| ]'*[=+\-@]/.test(safe);
  return needsQuotes ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** Saves rows as a CSV file. */
function download(name, rows) {
  const lines = rows.map((row) => row.map(csvField).join(",") + "\r\n");
  // Excel needs the byte-order mark to read the file as UTF-8.
  const text = "\ufeff" + lines.join("");
  const href = URL.createObjectURL(new Blob([text], { type: "text/csv" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
