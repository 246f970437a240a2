// Uploads G-code to Moonraker (POST /server/files/upload) or OctoPrint (POST /api/files/local).
import type { Output } from './outputs';

export interface Host {
  kind: 'moonraker' | 'octoprint';
  address: string;
  key: string;
}

const HOSTS = {
  moonraker: {
    title: 'Moonraker',
    path: 'server/files/upload',
    access: `add ${location.origin} to cors_domains in moonraker.conf`,
  },
  octoprint: {
    title: 'OctoPrint',
    path: 'api/files/local',
    access: 'switch on “Allow Cross Origin Resource Sharing” in its API settings',
  },
};

/** The fields of both hosts' replies. Some versions of Moonraker wrap theirs in `result`. */
interface Reply {
  result?: Reply;
  error?: string | { message?: string };
  item?: object;
  print_started?: boolean;
  print_queued?: boolean;
  files?: object;
  effectivePrint?: boolean;
}

function uploadUrl({ kind, address }: Host): URL {
  const text = address.trim();
  let url: URL | undefined;
  try {
    url = new URL(text.includes('://') ? text : `http://${text}`);
  } catch {
    url = undefined;
  }
  if (!url || !/^https?:$/.test(url.protocol)) throw new Error('Give the address that opens the printer in a browser');
  if (url.username || url.password) throw new Error('Leave the name and the password out of the address');
  return new URL(`${url.origin}${url.pathname.replace(/\/*$/, '/')}${HOSTS[kind].path}`);
}

/** A host that does not admit this page may still have taken the file, and have started it. */
function silence(url: URL, { kind }: Host): Error {
  const isMixed = location.protocol === 'https:' && url.protocol === 'http:';
  const sentences = [
    `No answer from ${url.host} reached this page. Look at the printer before you send again: it may have the file.`,
    `Check the address, and ${HOSTS[kind].access}.`,
    isMixed ? 'A browser may keep an https page from reaching an http address.' : '',
    location.protocol === 'file:' && kind === 'moonraker'
      ? 'Moonraker cannot list a page that was opened from a folder.'
      : '',
  ];
  return new Error(sentences.filter(Boolean).join(' '));
}

function refusal({ status }: Response, { error }: Reply, title: string): Error {
  const said = typeof error === 'string' ? error : error?.message;
  const advice: Partial<Record<number, string>> = {
    401: 'Check the API key.',
    403: 'Check the API key, and that the file is not being printed.',
    404: `Check that ${title} is at this address.`,
    409: 'A file of this name may be printing now.',
    413: 'The file is larger than it accepts.',
  };
  return new Error(`${title} refused the file (${status}${said ? `: ${said}` : ''}). ${advice[status] ?? ''}`.trim());
}

/** Returns what became of the file, as a sentence. The print starts only with `start`. */
export async function upload(host: Host, { name, bytes }: Output, start: boolean, signal: AbortSignal) {
  const url = uploadUrl(host);
  const { title } = HOSTS[host.kind];
  const key = host.key.trim();
  if (!/^[ -~]*$/.test(key)) throw new Error('The API key holds a character that no key has');
  const body = new FormData();
  body.set('print', String(start));
  // A slash would name a folder on the printer.
  body.set('file', new Blob([bytes], { type: 'application/octet-stream' }), name.replaceAll(/[/\\"]/g, '_'));
  const headers = key ? { 'X-Api-Key': key } : undefined;
  // A redirection would carry the key to an address that the user did not give.
  const response = await fetch(url, { method: 'POST', body, headers, signal, redirect: 'error' }).catch(() => {
    throw silence(url, host);
  });
  const answer = ((await response.json().catch(() => null)) ?? {}) as Reply;
  const reply = answer.result ?? answer;
  if (!response.ok) throw refusal(response, reply, title);
  if (!reply.item && !reply.files) throw new Error(`${url.host} did not answer as ${title} does. Check the address`);
  if (reply.print_started || reply.effectivePrint) return `${name} is printing.`;
  if (reply.print_queued) return `${name} is on the printer, in its queue.`;
  if (!start) return `${name} is on the printer. Start it there when you are ready.`;
  return `${name} is on the printer, but ${title} does not say that it started. Look at the printer.`;
}
