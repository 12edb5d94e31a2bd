// Addresses are relative, so that the page also works behind a proxy's prefix.

/** @typedef {import("./types.js").Problem} Problem */
/** @typedef {import("./types.js").Call} Call */

export class Refusal extends Error {
  /** @param {Problem} problem */
  constructor(problem) {
    super(problem.detail);
    this.problem = problem;
  }
}

/**
 * @param {unknown} error
 * @returns {Problem}
 */
export function problemOf(error) {
  if (error instanceof Refusal) {
    return error.problem;
  }
  const cause = error instanceof Error ? error.message : String(error);
  return { title: "No answer from the server", detail: `Check that tetherd is running. ${cause}.` };
}

/**
 * @param {string} path
 * @param {string} token
 * @param {RequestInit} options
 * @returns {Promise<any>} The answer's JSON; anything but success throws.
 */
export async function ask(path, token, options = {}) {
  const headers = new Headers(token ? { Authorization: `Bearer ${token}` } : {});
  const response = await fetch(path, { ...options, headers });
  if (response.ok) {
    return response.json();
  }
  const fromProxy = { title: `The server answered ${response.status}`, detail: "Try again soon." };
  /** @type {Problem} */
  const problem = { ...fromProxy, ...(await response.json().catch(() => ({}))) };
  if (problem.code === "unauthorized") {
    problem.detail = "Enter the server's token at the top of the page.";
  }
  throw new Refusal(problem);
}

/** @param {string} text */
const shellQuoted = (text) => `'${text.replace(/'/g, "'\\''")}'`;

/**
 * The token stays out of the clipboard.
 * @param {Call} call
 * @param {boolean} needsToken
 */
export function asCurl({ route, body }, needsToken) {
  const address = shellQuoted(new URL(route, location.href).href);
  const header = needsToken ? ' -H "Authorization: Bearer $TETHERD_TOKEN"' : "";
  return `curl ${address}${header} -d ${shellQuoted(JSON.stringify(body))}`;
}
