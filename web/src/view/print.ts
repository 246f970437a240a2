// One toolpath in 3D: its beads and its travels, up to a moment of the print.
import { Box3, BufferAttribute, BufferGeometry, Group, Mesh, MeshLambertMaterial, Vector3 } from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import { isShellRole, Role, type Values } from '../core/api';
import { momentAt } from '../core/toolpath';
import { INDICES_PER_RING, RING_SIDES } from '../planner/beads';
import type { Print } from '../planner/work';
import { type Colouring, moveColours, TRAVEL } from './colours';

const RING_FLOATS = 3 * RING_SIDES;
const TRAVEL_PIXELS = 2;

export class PrintView extends Group {
  readonly bounds: Box3;
  private readonly tube = new BufferGeometry();
  private readonly positions: BufferAttribute;
  private readonly colours: BufferAttribute;
  private readonly travels = new LineSegmentsGeometry();
  private readonly travelMoves: number[];
  /** The ring that is pulled back to the nozzle, and where it belongs. */
  private pulled: { ring: number; positions: Float32Array } | undefined;

  constructor(private readonly print: Print) {
    super();
    const { positions, normals, indices } = print.beads;
    this.positions = new BufferAttribute(positions, 3);
    this.colours = new BufferAttribute(new Uint8Array(positions.length), 3, true);
    this.tube.setAttribute('position', this.positions);
    this.tube.setAttribute('normal', new BufferAttribute(normals, 3, true));
    this.tube.setAttribute('color', this.colours);
    this.tube.setIndex(new BufferAttribute(indices, 1));
    this.bounds = new Box3().setFromArray(positions);
    const beads = new Mesh(this.tube, new MeshLambertMaterial({ vertexColors: true }));
    beads.castShadow = beads.receiveShadow = true;
    beads.frustumCulled = false;
    this.add(beads);

    // Only travels between the shell's first bead and its last can scar it, so no others are drawn.
    const { role } = print.toolpath;
    const [first, last] = [role.findIndex(isShellRole), role.findLastIndex(isShellRole)];
    this.travelMoves = [...role.keys()].filter((move) => move > first && move < last && role[move] === Role.travel);
    if (this.travelMoves.length === 0) return;
    this.travels.setPositions(this.travelMoves.flatMap((move) => [...this.tip(move - 1), ...this.tip(move)]));
    this.add(new LineSegments2(this.travels, new LineMaterial({ color: TRAVEL, linewidth: TRAVEL_PIXELS })));
  }

  paint(colouring: Colouring, values: Values): void {
    const colourOf = moveColours(this.print.toolpath, colouring, values);
    this.print.beads.moves.forEach((move, ring) => {
      const { r, g, b } = colourOf(move);
      for (let corner = 0; corner < RING_SIDES; corner++) this.colours.setXYZ(ring * RING_SIDES + corner, r, g, b);
    });
    this.colours.needsUpdate = true;
  }

  /** Shows what is printed by then, and returns where the nozzle's tip is. */
  showUntil(seconds: number): Vector3 {
    const ring = momentAt(this.print.beads.seconds, seconds);
    this.pullBack(ring.index, ring.share);
    this.tube.setDrawRange(0, ring.index * INDICES_PER_RING);
    const { index, share } = momentAt(this.print.toolpath.seconds, seconds);
    this.travels.instanceCount = this.travelMoves.findLastIndex((move) => move <= index) + 1;
    return this.tip(index - 1).lerp(this.tip(index), share);
  }

  private tip(move: number): Vector3 {
    const { x, y, z } = this.print.toolpath;
    return new Vector3(x[move], y[move], z[move]);
  }

  /** Ends the tube part of the way to a ring, so that a long bead grows from the nozzle. */
  private pullBack(ring: number, share: number): void {
    const { positions } = this.print.beads;
    if (this.pulled) {
      positions.set(this.pulled.positions, this.pulled.ring * RING_FLOATS);
      this.positions.addUpdateRange(this.pulled.ring * RING_FLOATS, RING_FLOATS);
    }
    const start = ring * RING_FLOATS;
    this.pulled = { ring, positions: positions.slice(start, start + RING_FLOATS) };
    for (let at = start; at < start + RING_FLOATS; at++) {
      positions[at] += (1 - share) * (positions[at - RING_FLOATS] - positions[at]);
    }
    this.positions.addUpdateRange(start, RING_FLOATS);
    this.positions.needsUpdate = true;
  }
}
