// Small models with figures that can be worked out by hand, in each format.
import { crc32, deflateSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';

export const SIDE_MM = 40;

export interface Model {
  vertices: number[][];
  triangles: number[][];
}

/** Square tubes, open at both ends, in a row along X with one side's length between them. */
export function tubes(count: number, height: number): Model {
  const model: Model = { vertices: [], triangles: [] };
  for (let tube = 0; tube < count; tube++) {
    for (let corner = 0; corner < 4; corner++) {
      const [x, y] = [2 * tube + Number(corner === 1 || corner === 2), Number(corner >= 2)];
      const [foot, next] = [8 * tube + 2 * corner, 8 * tube + 2 * ((corner + 1) % 4)];
      model.vertices.push([x * SIDE_MM, y * SIDE_MM, 0], [x * SIDE_MM, y * SIDE_MM, height]);
      model.triangles.push([foot, next, next + 1], [foot, next + 1, foot + 1]);
    }
  }
  return model;
}

const lines = (rows: number[][], prefix = '') => rows.map((row) => `${prefix}${row.join(' ')}\n`).join('');

export const asObj = ({ vertices, triangles }: Model) =>
  lines(vertices, 'v ') +
  lines(
    triangles.map((corners) => corners.map((index) => index + 1)),
    'f ',
  );

export const asOff = ({ vertices, triangles }: Model) =>
  `OFF\n${vertices.length} ${triangles.length} 0\n${lines(vertices)}${lines(triangles, '3 ')}`;

export const asPly = ({ vertices, triangles }: Model) =>
  `ply\nformat ascii 1.0\nelement vertex ${vertices.length}\nproperty float x\nproperty float y\nproperty float z\n` +
  `element face ${triangles.length}\nproperty list uchar int vertex_indices\nend_header\n` +
  `${lines(vertices)}${lines(triangles, '3 ')}`;

export function asStl({ vertices, triangles }: Model): string {
  const facet = (corners: number[]) =>
    `facet normal 0 0 0\nouter loop\n${lines(
      corners.map((index) => vertices[index]),
      'vertex ',
    )}endloop\nendfacet\n`;
  return `solid tubes\n${triangles.map(facet).join('')}endsolid tubes\n`;
}

export function as3mf({ vertices, triangles }: Model): Uint8Array {
  const model = `<?xml version="1.0" encoding="UTF-8"?>
    <model unit="millimeter" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">
      <resources><object id="1" type="model"><mesh>
        <vertices>${vertices.map(([x, y, z]) => `<vertex x="${x}" y="${y}" z="${z}"/>`).join('')}</vertices>
        <triangles>${triangles.map(([a, b, c]) => `<triangle v1="${a}" v2="${b}" v3="${c}"/>`).join('')}</triangles>
      </mesh></object></resources>
      <build><item objectid="1"/></build>
    </model>`;
  const relations = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
      <Relationship Id="model" Target="/3D/3dmodel.model"
        Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
    </Relationships>`;
  return zipSync({ '_rels/.rels': strToU8(relations), '3D/3dmodel.model': strToU8(model) });
}

/** A grey PNG. `shade` gives each pixel, from 0 to 255. The header may claim another size than the pixels have. */
export function png(side: number, shade: (x: number, y: number) => number, claimedSide = side): Uint8Array {
  const chunk = (type: string, data: Uint8Array) => {
    const whole = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
    whole.writeUInt32BE(data.length);
    whole.writeUInt32BE(crc32(whole.subarray(4, -4)), whole.length - 4);
    return whole;
  };
  const header = Buffer.alloc(13);
  header.writeUInt32BE(claimedSide, 0);
  header.writeUInt32BE(claimedSide, 4);
  header[8] = 8; // bits to a pixel
  const rows = Array.from({ length: side }, (_, y) => [0, ...Array.from({ length: side }, (_, x) => shade(x, y))]);
  const pixels = deflateSync(Uint8Array.from(rows.flat()));
  const signature = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');
  return Buffer.concat([signature, chunk('IHDR', header), chunk('IDAT', pixels), chunk('IEND', Buffer.alloc(0))]);
}

/** A light disc with a soft edge, on black. */
export const MOON = png(64, (x, y) => Math.min(Math.max(40 * (26 - Math.hypot(x - 32, y - 32)), 0), 255));

export const cylinderPot = (radius: number, height: number) =>
  `onecoil pot 1\nhandle = ${radius} 0\nhandle = ${radius} ${height}\n`;
