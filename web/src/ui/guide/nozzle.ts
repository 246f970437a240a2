// The nozzle and the carriage from the side, drawn from their settings, with a line for each measure.
import type { Values } from '../../core/api';
import { svg } from '../dom';
import { figure } from '../words';

const SHEET = { width: 340, height: 300, tipY: 246, topY: 14 };
const CARRIAGE = { thickness: 40, maxReach: 150 };
/** A nozzle that would be thinner or wider than this is drawn out of proportion. */
const BODY_REACH = { min: 14, max: 70 };

/** `active` names the setting whose line stands out. */
export function drawNozzle(values: Values, active: string): SVGSVGElement {
  const { nozzle_length: length, carriage_radius: carriageMm } = values;
  const bodyMm = Math.max(values.nozzle_body_radius, values.nozzle_tip_radius);
  const coneMm = Math.min(values.nozzle_cone_height, length);
  const up = Math.min((SHEET.tipY - SHEET.topY - CARRIAGE.thickness - 22) / length, BODY_REACH.max / bodyMm);
  const across = Math.max(up, BODY_REACH.min / bodyMm);
  const [hole, tip, body] = [values.nozzle_diameter / 2, values.nozzle_tip_radius, bodyMm].map((mm) => mm * across);
  const [cone, top] = [-coneMm * up, -length * up];
  const carriage = Math.min(Math.max(carriageMm * across, body), CARRIAGE.maxReach);
  const reach = carriageMm ? carriage : SHEET.width;
  const roof = top - CARRIAGE.thickness;

  const measure = (name: string, [x1, y1, x2, y2]: number[], mm: number, [x, y]: number[], anchor = 'start') => {
    const [dx, dy] = x1 === x2 ? [4, 0] : [0, 4];
    const ticks = `M${x1 - dx} ${y1 - dy}l${2 * dx} ${2 * dy}M${x2 - dx} ${y2 - dy}l${2 * dx} ${2 * dy}`;
    return svg(
      'g',
      { class: name === active ? 'measure active' : 'measure', 'data-measure': name },
      svg('path', { d: `M${x1} ${y1}L${x2} ${y2}${ticks}` }),
      svg(
        'text',
        { x, y, 'text-anchor': anchor },
        `${TITLES[name]} ${mm || name !== 'carriage_radius' ? figure(mm, 2) : 'unlimited'}`,
      ),
    );
  };
  const waist = (cone + top) / 2;
  return svg(
    'svg',
    {
      viewBox: `${-SHEET.width / 2} ${-SHEET.tipY} ${SHEET.width} ${SHEET.height}`,
      role: 'img',
      'aria-label': 'The nozzle',
    },
    svg('path', { class: 'axis', d: `M${-SHEET.width} 0H${SHEET.width}` }),
    svg('rect', { class: 'carriage', x: -reach, y: roof, width: 2 * reach, height: CARRIAGE.thickness, rx: 4 }),
    svg('path', { class: 'steel', d: `M${-tip} 0H${tip}L${body} ${cone}V${top}H${-body}V${cone}Z` }),
    svg('rect', { class: 'bore', x: -hole, y: top, width: 2 * hole, height: -top }),
    measure('nozzle_diameter', [-hole, 14, hole, 14], values.nozzle_diameter, [tip + 8, 18]),
    measure('nozzle_tip_radius', [-tip, 34, tip, 34], 2 * values.nozzle_tip_radius, [tip + 8, 38]),
    measure('nozzle_body_radius', [-body, waist, body, waist], 2 * bodyMm, [
      body + 26,
      Math.min(waist, cone / 2 - 18) + 4,
    ]),
    measure('nozzle_cone_height', [body + 14, 0, body + 14, cone], coneMm, [body + 26, Math.min(cone / 2 + 4, -4)]),
    measure('nozzle_length', [-body - 14, 0, -body - 14, top], length, [-body - 22, top / 2 + 4], 'end'),
    measure('carriage_radius', [0, roof - 10, reach, roof - 10], carriageMm, [-8, roof - 6], 'end'),
  );
}

const TITLES: Record<string, string> = {
  nozzle_diameter: 'Opening',
  nozzle_tip_radius: 'Tip',
  nozzle_body_radius: 'Widest',
  nozzle_cone_height: 'Cone',
  nozzle_length: 'Length',
  carriage_radius: 'Carriage',
};
