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

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string | number>,
  ...children: (Node | string)[]
): SVGElementTagNameMap[Tag] {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  element.append(...children);
  return setAttributes(element, attributes);
}

export function setAttributes<T extends Element>(element: T, attributes: Record<string, string | number>): T {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return element;
}

/** Returns where a pointer is, in a drawing's own coordinates. */
export const pointIn = (drawing: SVGGraphicsElement, { clientX, clientY }: MouseEvent) =>
  new DOMPoint(clientX, clientY).matrixTransform(drawing.getScreenCTM()?.inverse());

/** Passes on each move of the pointer that has just been pressed, until it is lifted. */
export function followDrag(move: (event: PointerEvent) => void, end?: () => void): void {
  const drag = new AbortController();
  const finish = () => {
    drag.abort();
    end?.();
  };
  addEventListener('pointermove', move, { signal: drag.signal });
  for (const type of ['pointerup', 'pointercancel']) addEventListener(type, finish, { signal: drag.signal });
}

export const clamp = (value: number, min: number, max: number) => Math.min(Math.max(value, min), max);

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

/** Asks for files. `accept` is as for a file input. */
export function chooseFiles(take: (files: File[]) => void, accept = '', multiple = false): void {
  const input = byId('file-input', HTMLInputElement);
  Object.assign(input, { accept, multiple, value: '' }); // emptied, so that the same file can be chosen again
  input.onchange = () => input.files?.length && take([...input.files]);
  input.click();
}

/** Shows a picture that is held in memory, and frees the one before. */
export function showPicture(image: HTMLImageElement, picture: Blob): void {
  URL.revokeObjectURL(image.src);
  image.src = URL.createObjectURL(picture);
}
