// A pot file, as the editor changes it. The core makes the pot from the text.

export interface Handle {
  radius: number;
  height: number;
  isCorner: boolean;
}

export interface Pot {
  handles: Handle[];
  /** The other lines' values, by key. */
  options: Partial<Record<string, string>>;
}

export const MAX_HANDLES = 64;

const rounded = (value: number) => Number(value.toFixed(2));

/** Takes only text that the core has accepted. */
export function parsePot(text: string): Pot {
  const pot: Pot = { handles: [], options: {} };
  for (const [, name, value] of text.toLowerCase().matchAll(/^[ \t]*([\w-]+)[ \t]*[=:]([^#\r\n]*)/gm)) {
    if (name !== 'handle') {
      pot.options[name.replaceAll('-', '_')] = value.trim();
      continue;
    }
    const words = value.trim().split(/[\s;]+/);
    const numbers = words.filter((word) => /\d/.test(word));
    const parts = numbers.length > 1 ? numbers : numbers[0].split(',');
    const [radius, height] = parts.map(numberOf);
    pot.handles.push({ radius, height, isCorner: value.includes('corner') });
  }
  return pot;
}

export const numberOf = (text: string) => parseFloat(text.replace(',', '.'));

export function writePot({ handles, options }: Pot): string {
  const lines = [
    'onecoil pot 1',
    ...handles.map((one) => `handle = ${rounded(one.radius)} ${rounded(one.height)}${one.isCorner ? ' corner' : ''}`),
    ...Object.entries(options).flatMap(([key, value]) => (value ? `${key} = ${value}` : [])),
  ];
  return `${lines.join('\n')}\n`;
}

/** A plain vase that leans too little to need support. */
export function firstPot(height: number): Pot {
  const shares = [0.3, 0, 0.42, 0.35, 0.26, 0.8, 0.3, 1];
  const handles = [0, 2, 4, 6].map((at) => ({
    radius: Math.round(shares[at] * height),
    height: Math.round(shares[at + 1] * height),
    isCorner: false,
  }));
  return { handles, options: {} };
}

/** Returns the radius between handles `span` and `span + 1`, on the monotone cubic that the core uses. */
export function radiusAt(handles: Handle[], span: number, share: number): number {
  const rise = (at: number) => handles[at + 1].height - handles[at].height;
  const chord = (at: number) => (handles[at + 1].radius - handles[at].radius) / rise(at);
  const slope = (at: number) => {
    if (at === 0 || at === handles.length - 1 || handles[at].isCorner) return chord(span);
    if (chord(at - 1) * chord(at) <= 0) return 0;
    const [below, above] = [2 * rise(at) + rise(at - 1), rise(at) + 2 * rise(at - 1)];
    return (below + above) / (below / chord(at - 1) + above / chord(at));
  };
  const bend = (1 - share) * (slope(span) - chord(span)) - share * (slope(span + 1) - chord(span));
  return handles[span].radius + share * rise(span) * (chord(span) + (1 - share) * bend);
}
