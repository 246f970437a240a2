// What each texture needs besides its name: a picture, or a wave to draw. index.html says which rows go with which.
import type { Setup } from '../../state/setup';
import { byId, chooseFiles, clamp, followDrag, part, pointIn, showPicture, svg } from '../dom';

const WAVE = { width: 300, reach: 36, margin: 6, samples: 16 };

/** Reads the setting as a closed curve, at evenly spaced places. */
function sampled(text: string): number[] {
  const heights = text.split(/[,\s]+/).map((word) => Number(word) || 0);
  return Array.from({ length: WAVE.samples }, (_, sample) => {
    const at = (sample / WAVE.samples) * heights.length;
    const [before, after] = [heights[Math.floor(at)], heights[Math.ceil(at) % heights.length]];
    return before + (at % 1) * (after - before);
  });
}

function offerWave(setup: Setup): void {
  const { width, reach, margin, samples } = WAVE;
  const line = svg('path', { class: 'wave' });
  const viewBox = `0 ${-reach - margin} ${width} ${2 * (reach + margin)}`;
  const sheet = svg(
    'svg',
    { viewBox, 'aria-hidden': 'true' },
    svg('path', { class: 'axis', d: `M0 0H${width}` }),
    line,
  );
  part('wave-sheet').append(sheet);
  sheet.onpointerdown = (start) => {
    const heights = sampled(setup.values.texture_wave);
    let last: number | undefined;
    const draw = (event: PointerEvent) => {
      const { x, y } = pointIn(sheet, event);
      const [sample, height] = [Math.round(clamp(x / width, 0, 1) * samples), clamp(-y / reach, -1, 1)];
      // A quick stroke skips samples, which are then put on its line.
      const from = last ?? sample;
      const fromHeight = heights[from % samples];
      for (let at = Math.min(from, sample); at <= Math.max(from, sample); at++) {
        heights[at % samples] =
          at === sample ? height : fromHeight + ((at - from) / (sample - from)) * (height - fromHeight);
      }
      last = sample;
      setup.set({ texture_wave: heights.map((value) => Number(value.toFixed(2))).join() }, start);
    };
    draw(start);
    followDrag(draw);
  };
  setup.watch(() => {
    const heights = sampled(setup.values.texture_wave);
    const points = [...heights, heights[0]].map((height, sample) => [(sample / samples) * width, -reach * height]);
    line.setAttribute('d', `M${points.join('L')}`);
  });
}

export function offerTextures(setup: Setup, takePicture: (files: File[]) => void): void {
  const thumbnail = byId('picture-thumbnail', HTMLImageElement);
  let shownId: string | undefined;
  part('choose-picture').onclick = () => chooseFiles(takePicture, 'image/png,image/jpeg');
  offerWave(setup);
  part('setting-texture').addEventListener('change', () =>
    part('texture-details').scrollIntoView({ block: 'nearest' }),
  );
  setup.watch(() => {
    const { texture } = setup.values;
    const { picture } = setup.piece;
    for (const row of document.querySelectorAll<HTMLElement>('[data-textures]')) {
      row.hidden = !row.dataset.textures?.split(' ').includes(texture);
    }
    part('texture-details').hidden = texture === 'none';
    part('picture-name').textContent = picture?.name ?? 'Choose a picture';
    thumbnail.hidden = !picture;
    if (picture && picture.id !== shownId) showPicture(thumbnail, picture.data);
    shownId = picture?.id;
  });
}
