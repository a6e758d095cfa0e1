// A real npm registry on loopback, with no uplink.
"use strict";
const { once } = require("node:events");
const path = require("node:path");
const { tempFolder, writeFiles } = require("./files.js");

/** Resolves with an environment in which npm and pnpm know no other registry and no other cache. */
async function startRegistry() {
  const folder = tempFolder();
  const server = await require("verdaccio").runServer({
    self_path: folder,
    storage: path.join(folder, "storage"),
    uplinks: {},
    packages: { "**": { access: "$all", publish: "$all" } },
    max_body_size: "200mb",
    web: { enable: false },
    log: { type: "stdout", level: "fatal" },
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const address = `//127.0.0.1:${server.address().port}/`;
  const settings = {
    registry: `http:${address}`,
    [`${address}:_authToken`]: "anonymous",
    cache: path.join(folder, "cache"),
    noproxy: "127.0.0.1",
    audit: false,
    fund: false,
    "update-notifier": false,
  };
  writeFiles(folder, {
    npmrc: Object.entries(settings)
      .map(([key, value]) => `${key}=${value}\n`)
      .join(""),
  });
  const env = {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_|_proxy$/i.test(name))),
    npm_config_userconfig: path.join(folder, "npmrc"),
    npm_config_registry: settings.registry,
    XDG_CACHE_HOME: path.join(folder, "xdg-cache"),
    XDG_DATA_HOME: path.join(folder, "xdg-data"),
    XDG_STATE_HOME: path.join(folder, "xdg-state"),
  };
  const close = () => {
    server.closeAllConnections();
    server.close();
  };
  return { env, close };
}

module.exports = { startRegistry };
