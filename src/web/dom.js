// Text reaches the page only through textContent and value, so that it stays text.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
export function find(id, kind) {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) {
    throw new Error(`The page has no ${kind.name} with the id ${id}.`);
  }
  return element;
}

/** @param {string} id */
export const element = (id) => find(id, HTMLElement);
/** @param {string} id */
export const input = (id) => find(id, HTMLInputElement);
/** @param {string} id */
export const button = (id) => find(id, HTMLButtonElement);

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 */
export function create(tag, properties, ...children) {
  const created = Object.assign(document.createElement(tag), properties);
  created.append(...children);
  return created;
}

/**
 * Hides the element when there is nothing to say.
 * @param {HTMLElement} target
 * @param {string} text
 */
export function say(target, text) {
  if (target.textContent !== text) {
    target.textContent = text;
  }
  target.hidden = !text;
}

/**
 * @param {HTMLInputElement} field
 * @param {(value: number) => void} listener Called only with what the field allows.
 * @param {() => void} [emptied] Given if the field may be empty.
 */
export function onNumber(field, listener, emptied) {
  field.addEventListener("input", () => {
    const hasNumber = Number.isFinite(field.valueAsNumber);
    const valid = field.validity.valid && (hasNumber || Boolean(emptied));
    field.setAttribute("aria-invalid", String(!valid));
    if (valid && hasNumber) {
      listener(field.valueAsNumber);
    } else if (valid && emptied) {
      emptied();
    }
  });
}

/**
 * Leaves alone what the user is in the middle of typing, such as "1.".
 * @param {HTMLInputElement} field
 * @param {number} value NaN empties the field.
 */
export function showNumber(field, value) {
  if (field.valueAsNumber !== value) {
    field.value = Number.isNaN(value) ? "" : String(value);
    field.removeAttribute("aria-invalid");
  }
}
