"use strict";
// The transport of `capcode serve`: each request goes to the server on this machine.

const transport = {
  keepsFiles: true,
  failure: "capcode serve does not answer. Start it again.",
  cancel: () => fetch("cancel", { method: "POST" }),

  async request(method, address, body) {
    const response = await fetch(address, { method, body });
    if (response.status === 403) throw new Error("this is another server");
    const named = response.headers.get("Content-Disposition")?.split("''")[1] ?? "";
    return { status: response.status, content: await response.blob(), filename: decodeURIComponent(named) };
  },
};
