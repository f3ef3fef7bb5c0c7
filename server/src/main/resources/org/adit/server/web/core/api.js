/** @import {Result} from "./result.js" */
import { addRows, resultOf } from "./result.js";

/** @typedef {Record<string, unknown>} Options */
/** @typedef {{stage: string, done: number, total: number}} Progress */
/** @typedef {{signal?: AbortSignal, onProgress?: (progress: Progress) => void, onInterim?: (facts: any) => void}} Watch */
/** @typedef {Result & {download: (format: string) => Promise<Blob>}} Answer */

export class Failure extends Error {
  /** @param {{code: string, message: string}} error */
  constructor({ code, message }) {
    super(message);
    this.code = code;
  }
}

const lost = () => new Failure({ code: "CONNECTION", message: "the connection to the server was lost" });

/** @param {string} token */
export const useToken = (token) => sessionStorage.setItem("token", token);

function authorization() {
  // A header holds bytes.
  return `Bearer ${String.fromCharCode(...new TextEncoder().encode(sessionStorage.getItem("token") ?? ""))}`;
}

/** @param {string} body */
function failureOf(body) {
  // A proxy answers in words of its own when the server is away.
  return body.startsWith('{"error"') ? new Failure(JSON.parse(body).error) : lost();
}

/** @template T @param {Promise<T>} traffic */
function orLost(traffic) {
  return traffic.catch((error) => Promise.reject(error instanceof TypeError ? lost() : error));
}

/** @param {string} path @param {RequestInit} request */
async function send(path, request) {
  const response = await orLost(fetch(`api/${path}`, { ...request, headers: { Authorization: authorization() } }));
  if (!response.ok) throw failureOf(await orLost(response.text()));
  return response;
}

/** @param {Response} response */
async function* eventsOf(response) {
  const reader = /** @type {ReadableStream} */ (response.body).pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let part = await orLost(reader.read()); !part.done; part = await orLost(reader.read())) {
    const lines = (rest + part.value).split("\n");
    rest = lines.pop() ?? "";
    for (const line of lines) {
      const event = JSON.parse(line);
      yield event;
      // Rows that are already here would otherwise be read without a pause for clicks.
      if (event.rows?.length >= 1000) await pause();
    }
  }
}

/** Unlike a timer, a message is not slowed down in a hidden tab. */
function pause() {
  return new Promise((resume) => {
    const channel = new MessageChannel();
    channel.port1.onmessage = resume;
    channel.port2.postMessage(null);
  });
}

/** @param {string} verb @param {Options} options @param {Watch} [watch] @returns {Promise<Answer>} */
export async function call(verb, options, { signal, onProgress, onInterim } = {}) {
  const body = JSON.stringify({ ...options, format: "events" });
  /** @type {string[]} */
  const warnings = [];
  let result;
  let isWhole = false;
  for await (const event of eventsOf(await send(verb, { method: "POST", body, signal }))) {
    signal?.throwIfAborted();
    if (event.error) throw new Failure(event.error);
    if (event.progress) onProgress?.(event.progress);
    if (event.interim) onInterim?.(event.interim);
    if (event.warning) warnings.push(event.warning);
    if (event.result) result = resultOf(event.result, warnings);
    if (event.rows && result) addRows(result, event.rows);
    isWhole = "end" in event;
  }
  signal?.throwIfAborted();
  if (!result || !isWhole) throw lost();
  return { ...result, download: (format) => download(verb, { ...options, format }) };
}

/** @param {string} verb @param {Options} options */
export async function download(verb, options) {
  return orLost((await send(verb, { method: "POST", body: JSON.stringify(options) })).blob());
}

/**
 * Sends a file, and returns the options that name it in a call. Unlike this, fetch reports no progress.
 * @param {File} file @param {Watch} watch @returns {Promise<{source: string, upload: string}>}
 */
export function upload(file, { signal, onProgress }) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", `api/uploads?name=${encodeURIComponent(file.name)}`);
    request.setRequestHeader("Authorization", authorization());
    request.upload.onprogress = ({ loaded, total }) => onProgress?.({ stage: "Sending", done: loaded, total });
    request.onload = () =>
      request.status === 200
        ? resolve({ source: file.name, upload: JSON.parse(request.responseText).upload })
        : reject(failureOf(request.responseText));
    request.onerror = () => reject(lost());
    request.onabort = () => reject(signal?.reason);
    signal?.addEventListener("abort", () => request.abort());
    request.send(file);
  });
}

/** The server forgets an upload by itself if this fails. @param {{upload: string}} sent */
export function discard(sent) {
  send(`uploads/${sent.upload}`, { method: "DELETE", keepalive: true }).catch(() => {});
}
