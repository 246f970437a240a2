// The sliders that play the print, and that peel it layer by layer.
import { momentAt, type Toolpath } from '../core/toolpath';
import { byId, part, say } from './dom';
import { heightText } from './units';
import { clockText } from './words';

const SLIDER_STEPS = 2000;

export class Player {
  private readonly slider = byId('time', HTMLInputElement);
  private readonly layer = byId('layer', HTMLInputElement);
  private readonly speed = byId('speed', HTMLSelectElement);
  private readonly playButton = part('play');
  private toolpath: Toolpath | undefined;
  private total = 0;
  private seconds = 0;
  private frameRequest = 0;

  constructor(private readonly onTime: (seconds: number, layer: number, finished: boolean) => void) {
    this.slider.max = String(SLIDER_STEPS);
    this.slider.oninput = () => {
      this.pause();
      this.seek((this.slider.valueAsNumber / SLIDER_STEPS) * this.total);
    };
    this.layer.oninput = () => this.peel();
    this.playButton.onclick = () => (this.frameRequest ? this.pause() : this.play());
  }

  /** Someone who is looking at one layer keeps that layer when the plan changes. */
  load(toolpath: Toolpath | undefined, topLayer: number): void {
    this.pause();
    if (toolpath) {
      const layer = this.layer.value === this.layer.max ? topLayer + 1 : this.layer.valueAsNumber;
      Object.assign(this.layer, { max: String(topLayer + 1), value: String(layer) });
    }
    this.toolpath = toolpath;
    const total = toolpath?.seconds.at(-1) ?? 0;
    if (total !== this.total) this.seconds = this.total = total;
    part('player').hidden = part('layers-tool').hidden = !toolpath;
    this.peel();
  }

  showAllLayers(): void {
    this.layer.value = this.layer.max;
  }

  private peel(): void {
    if (!this.toolpath) return;
    const { layer, width, z } = this.toolpath;
    const isWhole = this.layer.value === this.layer.max;
    const wanted = this.layer.valueAsNumber - 1;
    const last = isWhole ? -1 : layer.findLastIndex((number, move) => number === wanted && width[move] > 0);
    const text = `Layer ${this.layer.value}${last < 0 ? '' : ` · ${heightText(z[last])}`}`;
    this.layer.ariaValueText = text;
    say(part('layer-text'), isWhole ? '' : text);
    this.seek(this.seconds);
  }

  private seek(seconds: number): void {
    if (!this.toolpath) return;
    this.seconds = Math.min(seconds, this.total);
    this.slider.valueAsNumber = (this.seconds / this.total) * SLIDER_STEPS;
    const finished = this.seconds >= this.total;
    const height = this.toolpath.z[momentAt(this.toolpath.seconds, this.seconds).index];
    const text = finished ? clockText(this.total) : `${clockText(this.seconds)} · ${heightText(height)}`;
    part('clock').textContent = this.slider.ariaValueText = text;
    this.onTime(finished ? Infinity : this.seconds, this.layer.valueAsNumber - 1, finished);
  }

  private play(): void {
    if (this.seconds >= this.total) this.seek(0);
    let before: number | undefined;
    const step = (now: number) => {
      this.seek(this.seconds + ((now - (before ?? now)) / 1000) * Number(this.speed.value));
      before = now;
      if (this.seconds < this.total) this.frameRequest = requestAnimationFrame(step);
      else this.pause();
    };
    this.frameRequest = requestAnimationFrame(step);
    this.playButton.ariaLabel = 'Pause';
  }

  private pause(): void {
    cancelAnimationFrame(this.frameRequest);
    this.frameRequest = 0;
    this.playButton.ariaLabel = 'Play';
  }
}
