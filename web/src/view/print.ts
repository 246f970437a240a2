// One toolpath in 3D: its beads and its travels, up to a moment and a layer. The beads are built in chunks, each only
// as finely as the screen can show, and only when it is in view.
import * as three from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import { isShellRole, Role } from '../core/api';
import { momentAt, type Toolpath } from '../core/toolpath';
import { buildBeads, MAX_RINGS_PER_MOVE, RING_SIDES, SIDES, tubeIndices } from './beads';
import { type Painter, TRAVEL } from './colours';
import { coarsen, type Course, type Extent, strideFor } from './detail';
import { blocksSight } from './sight';

/** Few enough to build again in every frame while the print is played. */
const CHUNK_MOVES = 4096;
const TRAVEL_PIXELS = 2;
/** The detail changes only when the size of a pixel has changed by this factor. */
const DETAIL_STEP = Math.SQRT2;
const MAX_RINGS = CHUNK_MOVES * MAX_RINGS_PER_MOVE;
const INDICES = { bead: tubeIndices(MAX_RINGS, SIDES.bead), band: tubeIndices(MAX_RINGS, SIDES.band) };

interface Chunk {
  first: number;
  last: number;
  box: three.Box3;
  lowLayer: number;
  highLayer: number;
  mesh: three.Mesh;
  built?: { extent: string; pixelMm: number; course: Course; moves: Uint32Array };
}

/** A bead is hollow, so where a section opens it, its inside is painted flat to look like a cut face. */
function beadMaterial(): three.Material {
  const material = new three.MeshLambertMaterial({ vertexColors: true, clipShadows: true, shadowSide: three.BackSide });
  material.onBeforeCompile = (shader) => {
    const finish = '#include <opaque_fragment>';
    const cutFace = 'if (!gl_FrontFacing) outgoingLight = 0.3 * diffuseColor.rgb;';
    shader.fragmentShader = shader.fragmentShader.replace(finish, `${cutFace}\n${finish}`);
  };
  return material;
}

export class PrintView extends three.Group {
  readonly bounds = new three.Box3();
  readonly topLayer: number = 0;
  private readonly chunks: Chunk[] = [];
  private readonly material = beadMaterial();
  private readonly index = {
    bead: new three.BufferAttribute(INDICES.bead, 1),
    band: new three.BufferAttribute(INDICES.band, 1),
  };
  private readonly travels = new LineSegments2(
    undefined,
    new LineMaterial({ color: TRAVEL, linewidth: TRAVEL_PIXELS }),
  );
  private readonly travelMoves: number[] = [];
  private readonly layerMm: number;
  private extent: Extent;

  constructor(
    readonly path: Toolpath,
    private painter: Painter,
  ) {
    super();
    const { role, thickness } = path;
    for (let first = 1; first < role.length; first += CHUNK_MOVES) {
      const chunk = this.measure(first, Math.min(first + CHUNK_MOVES, role.length) - 1);
      this.chunks.push(chunk);
      this.bounds.union(chunk.box);
      this.topLayer = Math.max(this.topLayer, chunk.highLayer);
      this.add(chunk.mesh);
    }
    // Only travels between the shell's first bead and its last can scar it, so no others are drawn.
    const [first, last] = [role.findIndex(isShellRole), role.findLastIndex(isShellRole)];
    for (let move = first + 1; move < last; move++) if (role[move] === Role.travel) this.travelMoves.push(move);
    this.layerMm = thickness.subarray(thickness.length >> 1).find((value) => value > 0) ?? Infinity;
    this.extent = { layer: NaN, moment: { index: 0, share: 0 } };
    this.add(this.travels);
    this.showUntil(Infinity, Infinity);
  }

  paint(painter: Painter): void {
    this.painter = painter;
    for (const chunk of this.chunks) this.paintChunk(chunk);
  }

  cut(plane: three.Plane | undefined): void {
    this.material.clippingPlanes = this.travels.material.clippingPlanes = plane ? [plane] : null;
    this.material.side = plane ? three.DoubleSide : three.FrontSide;
    this.material.needsUpdate = true;
  }

  /** Shows what is printed by then, up to a layer, and returns where the nozzle's tip is. */
  showUntil(seconds: number, layer: number): three.Vector3 {
    const moment = momentAt(this.path.seconds, seconds);
    const travels = this.travelMoves.filter((move) => this.path.layer[move] <= layer);
    if (layer !== this.extent.layer) {
      this.travels.geometry.dispose();
      this.travels.geometry = new LineSegmentsGeometry();
      this.travels.visible = travels.length > 0;
      const ends = travels.flatMap((move) => [...this.tip(move - 1), ...this.tip(move)]);
      if (this.travels.visible) this.travels.geometry.setPositions(ends);
    }
    this.travels.geometry.instanceCount = travels.findLastIndex((move) => move <= moment.index) + 1;
    this.extent = { layer, moment };
    return this.tip(moment.index - 1).lerp(this.tip(moment.index), moment.share);
  }

  /** Builds what the next drawing needs, and returns whether there was anything to build. */
  refine(view: three.Frustum, exactPixelMm: number): boolean {
    const pixelMm = DETAIL_STEP ** Math.round(Math.log(exactPixelMm) / Math.log(DETAIL_STEP));
    const { layer, moment } = this.extent;
    const merging = strideFor(pixelMm, this.layerMm);
    const cuts = [layer < this.topLayer ? layer : NaN, moment.share < 1 ? this.path.layer[moment.index] : NaN];
    let changed = false;
    for (const chunk of this.chunks) {
      chunk.mesh.visible = chunk.first <= moment.index && chunk.lowLayer <= layer;
      if (!chunk.mesh.visible) continue;
      // Whoever cuts the print short wants to see the very layers where it ends.
      const isAtCut = cuts.some((cut) => chunk.lowLayer <= cut && chunk.highLayer > cut - merging);
      const isUnderWay = moment.index <= chunk.last && moment.share < 1;
      const extent = `${isAtCut} ${chunk.highLayer > layer ? layer : ''} ${isUnderWay ? moment.index + moment.share : ''}`;
      const { built } = chunk;
      if (built?.extent === extent && (built.pixelMm === pixelMm || !view.intersectsBox(chunk.box))) continue;
      const detail = { pixelMm, stride: isAtCut ? 1 : merging, topLayer: this.topLayer };
      this.build(chunk, coarsen(this.path, chunk.first, chunk.last, detail, this.extent), pixelMm, extent);
      changed = true;
    }
    return changed;
  }

  hides(point: three.Vector3, end: three.Vector3): boolean {
    const sight = new three.Ray(point, end.clone().sub(point).normalize());
    return this.chunks.some(
      ({ mesh, box, built }) =>
        mesh.visible && built && sight.intersectsBox(box) && blocksSight(built.course, point, end),
    );
  }

  private tip(move: number): three.Vector3 {
    const { x, y, z } = this.path;
    return new three.Vector3(x[move], y[move], z[move]);
  }

  private measure(first: number, last: number): Chunk {
    const { x, y, z, width, thickness, layer } = this.path;
    const [box, point] = [new three.Box3(), new three.Vector3()];
    let [lowLayer, highLayer, reach] = [Infinity, -Infinity, 0];
    for (let move = first; move <= last; move++) {
      if (width[move] === 0) continue;
      box.expandByPoint(point.set(x[move - 1], y[move - 1], z[move - 1]));
      box.expandByPoint(point.set(x[move], y[move], z[move] - thickness[move]));
      lowLayer = Math.min(lowLayer, layer[move]);
      highLayer = Math.max(highLayer, layer[move]);
      reach = Math.max(reach, width[move] / 2);
    }
    const mesh = new three.Mesh(undefined, this.material);
    mesh.castShadow = mesh.receiveShadow = true;
    return { first, last, box: box.expandByVector(point.set(reach, reach, 0)), lowLayer, highLayer, mesh };
  }

  private build(chunk: Chunk, course: Course, pixelMm: number, extent: string): void {
    const { positions, normals, moves } = buildBeads(course, pixelMm);
    const kind = course.width.every((width, at) => width === 0 || course.lean[at] !== undefined) ? 'band' : 'bead';
    chunk.mesh.geometry.setIndex(null).dispose(); // the other chunks still need the index
    chunk.mesh.geometry = new three.BufferGeometry()
      .setIndex(this.index[kind])
      .setAttribute('position', new three.BufferAttribute(positions, 3))
      .setAttribute('normal', new three.BufferAttribute(normals, 3, true))
      .setAttribute('color', new three.BufferAttribute(new Uint8Array(positions.length), 3, true));
    chunk.mesh.geometry.setDrawRange(0, Math.max(moves.length - 1, 0) * SIDES[kind].length * 6);
    chunk.mesh.geometry.boundingSphere = chunk.box.getBoundingSphere(new three.Sphere());
    chunk.built = { extent, pixelMm, course, moves };
    this.paintChunk(chunk);
  }

  private paintChunk({ mesh, built }: Chunk): void {
    if (!built) return;
    const colours = mesh.geometry.getAttribute('color');
    built.moves.forEach((move, ring) => {
      const { r, g, b } = this.painter(move);
      for (let corner = 0; corner < RING_SIDES; corner++) colours.setXYZ(ring * RING_SIDES + corner, r, g, b);
    });
    colours.needsUpdate = true;
  }
}
