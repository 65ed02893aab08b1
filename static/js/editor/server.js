// The editor's requests. Each carries the state that the page shows, and a stale one is answered with status 409.

import { $, editor } from "./page.js";

function thisPage() {
  const { query, seen, conflict } = $("#workspace").dataset;
  return [...new URLSearchParams(query), ["seen", seen], ["conflict", conflict]];
}

/** Resolves to the response, or to null where the server gave no usable answer. */
export async function ask(route, fields, method = "GET", page = thisPage()) {
  const data = new URLSearchParams({ ...Object.fromEntries(page), ...fields });
  const url = editor.dataset[route];
  const options = { method, headers: { "X-CSRFToken": editor.dataset.csrf }, cache: "no-store", redirect: "manual" };
  const request = method === "GET" ? fetch(`${url}?${data}`, options) : fetch(url, { ...options, body: data });
  const response = await request.catch(() => null);
  // Signed out, or the draft is gone: the page itself will say which.
  if (response?.type === "opaqueredirect" || response?.status === 404) location.reload();
  const usable = response?.ok || response?.status === 409;
  document.getElementById("connection-lost").hidden = Boolean(usable);
  return usable ? { stale: response.status === 409, text: await response.text() } : null;
}
