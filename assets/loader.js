// Starts the Go program, in the page and again in its worker. The site builder
// puts Go's wasm_exec.js, its own kernels.js and a constant, BUILD, ahead of this file.
//
// The members of `tactus` are the few things that Go cannot do for itself: a
// property that throws when it is read would end the program.

globalThis.tactus = {
  build: BUILD.id,
  listing: "", // of the site's data and examples, as JSON; it is here before the program starts

  recall(area, key) {
    try {
      return globalThis[area].getItem(key);
    } catch {
      return null;
    }
  },

  remember(area, key, value) {
    try {
      globalThis[area].setItem(key, value);
    } catch {
      // Storage is full or refused, and the setting lasts for this visit only.
    }
  },

  database: (name) => indexedDB.open(name, 1),

  // Resolves to a function that releases the lock, or to null if it was not free.
  lock: (name, options) =>
    new Promise((resolve, reject) => {
      const hold = (lock) => (lock ? new Promise(resolve) : resolve(null));
      navigator.locks.request(name, options, hold).catch(reject);
    }),
};

// The programs and the listing are served gzipped, because many hosts do not compress. Some hosts
// label such files, and the browser then unpacks them, so only the first byte tells which has come.
const GZIP_FIRST_BYTE = 0x1f; // a program starts with 0, and JSON with a brace
const UNPACKED_RATIO = 4.7; // about; only the progress bar uses it

async function inflate(url, onBytes = () => {}) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  const reader = response.body.getReader();
  let chunk = await reader.read();
  const gzipped = chunk.value?.[0] === GZIP_FIRST_BYTE;
  let received = 0;
  const body = new ReadableStream({
    async pull(stream) {
      if (chunk.done) return stream.close();
      onBytes((received += chunk.value.length), gzipped);
      stream.enqueue(chunk.value);
      chunk = await reader.read();
    },
  });
  return gzipped ? body.pipeThrough(new DecompressionStream("gzip")) : body;
}

async function compile(url, onBytes) {
  const body = await inflate(url, onBytes);
  return WebAssembly.compileStreaming(new Response(body, { headers: { "Content-Type": "application/wasm" } }));
}

async function loadListing() {
  tactus.listing = await new Response(await inflate(BUILD.listing)).text();
}

// Go grows its memory a little at a time, and each time the browser may collect garbage. So a worker starts with
// room for a large fit, which takes no real memory until it is used.
const WORKER_PAGES = 2048; // of 64 KiB

async function run(program, pages = 0) {
  const go = new Go();
  go.env = { GOGC: "300", GOMEMLIMIT: "1GiB" }; // with one thread, every collection is a pause
  const instance = await instantiateWithKernels(program, go.importObject);
  try {
    instance.exports.mem.grow(pages);
  } catch {
    // It will grow as it needs to.
  }
  await go.run(instance);
  throw new Error("the program stopped");
}

// The toolbox is a larger worker, fetched when a tool or a lesson first needs it.
let toolbox;
const loadToolbox = () =>
  (toolbox ??= compile(BUILD.toolbox).then(
    (program) => ({ program }),
    (error) => {
      toolbox = undefined;
      throw error;
    },
  ));

// The player of the lessons' scenes runs beside the page. If it cannot be had, the next scene tries again.
let player;
tactus.playScenes = () => {
  const figure = document.getElementById("scene");
  player ??= compile(BUILD.player)
    .then((program) => (figure.removeAttribute("data-lost"), run(program)))
    .catch(() => {
      player = undefined;
      figure.toggleAttribute("data-lost", true);
    });
};

function spawn(script, loading) {
  const worker = new Worker(script);
  loading.then(
    (parts) => worker.postMessage({ ...parts, site: tactus.site, listing: tactus.listing }),
    ({ message }) => worker.dispatchEvent(new ErrorEvent("error", { message })),
  );
  return worker;
}

// On a first visit, the example's files come beside the program, and not one by one after it.
// The worker fetches any that are late.
async function loadProgram(progress) {
  const fetched = {};
  const get = async (url) => {
    const response = await fetch(url);
    if (response.ok) fetched[url] = await response.arrayBuffer();
  };
  const report = (bytes, gzipped) => progress(bytes / BUILD.programSize / (gzipped ? 1 : UNPACKED_RATIO));
  const compiling = compile(BUILD.program, report);
  const fetching = Promise.allSettled(tactus.recall("localStorage", "tactus-welcomed") ? [] : BUILD.firstFiles.map(get));
  const [program] = await Promise.all([compiling, loadListing()]);
  await Promise.race([fetching, new Promise((late) => setTimeout(late, 200))]);
  return { program, fetched };
}

// The first worker starts beside the page. What it says is held until the page takes it over.
function spawnEarly(script, loading) {
  const worker = spawn(script, loading);
  const held = [];
  worker.onmessage = worker.onerror = (event) => held.push(event);
  return () => {
    for (const event of held) setTimeout(() => worker.dispatchEvent(event));
    return worker;
  };
}

async function startPage(script) {
  tactus.site = new URL(".", location.href).href;
  document.documentElement.dataset.theme = tactus.recall("localStorage", "tactus-theme") ?? "";
  const showProgress = (fraction) => document.getElementById("boot-progress")?.setAttribute("value", fraction);
  const parsed = new Promise((resolve) => addEventListener("DOMContentLoaded", resolve));
  try {
    const loading = loadProgram(showProgress);
    const early = [spawnEarly(script, loading)];
    tactus.spawn = (withToolbox) => (withToolbox ? spawn(script, loadToolbox()) : (early.pop()?.() ?? spawn(script, loading)));
    const { program } = await loading;
    await parsed;
    await run(program);
  } catch (error) {
    await parsed;
    document.getElementById("fatal-cause").textContent = error.message;
    document.getElementById("fatal-reload").onclick = () => location.reload();
    document.getElementById("fatal").showModal();
  }
}

function startWorker({ data }) {
  onmessage = null;
  tactus.site = data.site;
  tactus.listing = data.listing;
  tactus.fetched = data.fetched;
  tactus.spawn = () => spawn(location.href, Promise.resolve({ program: data.program })); // a slow tool's helper
  run(data.program, WORKER_PAGES).catch(reportError);
}

if (globalThis.document) {
  startPage(document.currentScript.src);
} else {
  onmessage = startWorker;
}
