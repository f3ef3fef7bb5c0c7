import { useToken } from "../core/api.js";
import { el, hint } from "../core/dom.js";

/** The event on which refused work is tried again. The view stays, with all that was typed in it. */
export const SIGNED_IN = "signedin";

export function signInForm() {
  const input = el("input", { type: "password", autocomplete: "off", required: true });
  /** @param {Event} event */
  const onsubmit = (event) => {
    event.preventDefault();
    useToken(input.value.trim());
    dispatchEvent(new Event(SIGNED_IN));
  };
  return el(
    "div",
    { class: "sign-in" },
    el(document.querySelector("h1:not(.sign-in h1)") ? "h2" : "h1", {}, "Sign in to Adit"),
    hint("This server needs its token. Ask whoever started it. The page keeps the token until you close this tab."),
    sessionStorage.getItem("token") && el("p", { class: "message error", role: "alert" }, "That token is wrong."),
    el(
      "form",
      { onsubmit },
      el("label", {}, "The server's token", input),
      el("button", { class: "primary" }, "Sign in"),
    ),
  );
}
