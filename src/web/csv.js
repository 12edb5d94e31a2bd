// A plan's poses as CSV (RFC 4180).

const COLUMNS = /** @type {const} */ (["x", "y", "yaw", "distance", "paid_out", "goal"]);
// After `id`, where the poses have them.
const EXTRAS = /** @type {const} */ (["wrap", "twist", "turn", "working"]);

// A spreadsheet runs a cell that starts with one of these signs, quoted or not. Where it splits
// at semicolons or tabs instead of commas, a cell can also start in the middle of our text.
const FORMULA_START = /(^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])/g;

/** @param {string} text */
const textCell = (text) => `"${text.replace(FORMULA_START, "$1'").replace(/"/g, '""')}"`;

/** @param {import("./types.js").Pose[]} poses */
export function posesAsCsv(poses) {
  const extras = EXTRAS.filter((column) => poses.some((pose) => column in pose));
  const rows = poses.map((pose) => [
    ...COLUMNS.map((column) => pose[column]),
    pose.id ? textCell(pose.id) : "",
    ...extras.map((column) => Number(pose[column])),
  ]);
  const heading = [...COLUMNS, "id", ...extras];
  const text = [heading, ...rows].map((row) => `${row.join(",")}\r\n`).join("");
  // Excel reads UTF-8 only after a byte-order mark, which plain ASCII can do without.
  return /[^\s -~]/.test(text) ? `\ufeff${text}` : text;
}
