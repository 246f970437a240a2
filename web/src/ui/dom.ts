// Small helpers for the page. Text always goes in as text, never as markup.

export function byId<T extends HTMLElement>(id: string, type: new () => T): T {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page has no ${type.name} #${id}`);
  return element;
}

export const part = (id: string) => byId(id, HTMLElement);

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export const button = (className: string, onclick: () => void, ...children: (Node | string)[]) =>
  make('button', { type: 'button', className, onclick }, ...children);

/** Shows a line of text, or hides its place when there is none. */
export function say(element: HTMLElement, text: string): void {
  element.textContent = text;
  element.hidden = text === '';
}

/** Long enough for any browser to have started the download. */
const URL_LIFE_MS = 60_000;

export function download(name: string, bytes: Uint8Array<ArrayBuffer>): void {
  const href = URL.createObjectURL(new Blob([bytes], { type: 'application/octet-stream' }));
  make('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), URL_LIFE_MS);
}

/** Makes a button open a hidden file input, and passes on each file chosen. */
export function onFileChosen(buttonId: string, inputId: string, take: (file: File) => Promise<void>): void {
  const input = byId(inputId, HTMLInputElement);
  part(buttonId).onclick = () => input.click();
  input.onchange = () => {
    const file = input.files?.[0];
    input.value = ''; // so that the same file can be chosen again
    if (file) void take(file);
  };
}
