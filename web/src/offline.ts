// The service worker. It keeps the site's files, and serves them when the host does not.
// vite.config.ts builds this alone, and gives it these two.
declare const FILES: string[];
declare const RELEASE: string;

// The few parts of a service worker's types that are used. Their library cannot be loaded beside the DOM's.
interface WorkerEvent {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}
const worker = self as unknown as {
  registration: { scope: string };
  clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
};

/** A host that has not answered by then is taken to be out of reach. */
const PATIENCE_MS = 3000;
const { scope } = worker.registration;
const PREFIX = `onecoil ${scope} `;
const CACHE = PREFIX + RELEASE;

async function keepFiles(): Promise<void> {
  const cache = await caches.open(CACHE);
  await cache.addAll(['./', ...FILES].map((file) => new Request(file, { cache: 'no-cache' })));
  await worker.skipWaiting(); // an open page has loaded all that it needs
}

async function dropOldReleases(): Promise<void> {
  for (const name of await caches.keys()) if (name.startsWith(PREFIX) && name !== CACHE) await caches.delete(name);
  await worker.clients.claim();
}

/** The page itself is asked of the host first, so that a new release shows at once. */
async function answer(request: Request): Promise<Response> {
  const isPage = request.mode === 'navigate';
  const address = request.url.replace(/\/index\.html(?=$|[?#])/, '/');
  const kept = await caches.match(address, { cacheName: CACHE, ignoreSearch: true, ignoreVary: true });
  if (!kept) return fetch(request);
  if (!isPage) return kept;
  const late = new Promise<Response>((resolve) => setTimeout(() => resolve(kept), PATIENCE_MS));
  const fresh = fetch(request).then((response) => (response.status < 400 ? response : kept));
  return Promise.race([fresh.catch(() => kept), late]);
}

worker.addEventListener('install', (event) => event.waitUntil(keepFiles()));
worker.addEventListener('activate', (event) => event.waitUntil(dropOldReleases()));
worker.addEventListener('fetch', (event) => {
  if (event.request.method === 'GET' && event.request.url.startsWith(scope)) event.respondWith(answer(event.request));
});
