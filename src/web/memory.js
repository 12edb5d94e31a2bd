// The browser's storage, which a user may have switched off. The page then just forgets.

/** @typedef {"localStorage" | "sessionStorage"} Place */

/**
 * @param {Place} place
 * @param {string} key
 */
export function recall(place, key) {
  try {
    return window[place].getItem(`tetherd.${key}`) || "";
  } catch (refused) {
    return "";
  }
}

/**
 * @param {Place} place
 * @param {string} key
 * @param {string} value
 */
export function remember(place, key, value) {
  try {
    window[place].setItem(`tetherd.${key}`, value);
  } catch (refused) {
    console.info(`The browser does not let this page remember ${key}.`);
  }
}
