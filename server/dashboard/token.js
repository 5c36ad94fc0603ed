// The read token, and the dialog that asks for it.
import { find } from "./dom.js";

const KEY = "hyperfast-token";
const dialog = find("sign-in", HTMLDialogElement);
const field = find("token", HTMLInputElement);

/** A browser that blocks storage throws here. The token then lasts until the page is left. */
function storage() {
  try {
    return sessionStorage;
  } catch {
    return null;
  }
}

let token = storage()?.getItem(KEY) ?? "";

/** @type {Promise<void> | null} */
let asking = null;

export function currentToken() {
  return token;
}

/**
 * Resolves when there is another token to try. Requests that are refused together share one dialog.
 * @param {string} refused
 */
export async function replaceToken(refused) {
  if (refused !== token) return;
  asking ??= new Promise((resolve) => {
    find("token-refused", HTMLElement).hidden = token === "";
    dialog.onclose = () => {
      token = field.value.trim();
      field.value = "";
      storage()?.setItem(KEY, token);
      asking = null;
      resolve();
    };
    dialog.oncancel = (event) => event.preventDefault();
    dialog.showModal();
  });
  await asking;
}
