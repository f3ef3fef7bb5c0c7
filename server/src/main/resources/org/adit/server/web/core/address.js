/** What the page shows lies in its address, after the #. */
/** @typedef {Record<string, string | string[] | undefined>} Place */

export const current = () => new URLSearchParams(location.hash.slice(1));

/** @param {Place} place */
export function linkTo(place) {
  const pairs = Object.entries(place).flatMap(([name, value]) =>
    [value ?? []].flat().flatMap((text) => (text === "" ? [] : [[name, text]])),
  );
  return `#${new URLSearchParams(pairs)}`;
}

export const redraw = () => dispatchEvent(new HashChangeEvent("hashchange"));

/** @param {Place} place */
export function go(place) {
  if (location.hash === linkTo(place)) redraw();
  else location.hash = linkTo(place);
}

/** The present values of some names, or of all. A name that repeats has a list. @param {string[]} [names] @returns {Place} */
export function chosen(names = [...current().keys()]) {
  const state = current();
  return Object.fromEntries(
    names.map((name) => [name, state.getAll(name).length > 1 ? state.getAll(name) : (state.get(name) ?? undefined)]),
  );
}
