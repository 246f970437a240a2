// The slider that plays the print.
import { momentAt, type Toolpath } from '../core/toolpath';
import { byId, part } from './dom';
import { clockText } from './words';

const SLIDER_STEPS = 2000;

export class Player {
  private readonly slider = byId('time', HTMLInputElement);
  private readonly speed = byId('speed', HTMLSelectElement);
  private readonly playButton = part('play');
  private toolpath: Toolpath | undefined;
  private total = 0;
  private seconds = 0;
  private frameRequest = 0;

  constructor(private readonly onTime: (seconds: number, finished: boolean) => void) {
    this.slider.max = String(SLIDER_STEPS);
    this.slider.oninput = () => {
      this.pause();
      this.seek((this.slider.valueAsNumber / SLIDER_STEPS) * this.total);
    };
    this.playButton.onclick = () => (this.frameRequest ? this.pause() : this.play());
  }

  load(toolpath: Toolpath | undefined): void {
    this.pause();
    this.toolpath = toolpath;
    this.total = toolpath?.seconds.at(-1) ?? 0;
    part('player').hidden = !toolpath;
    this.seek(this.total);
  }

  private seek(seconds: number): void {
    if (!this.toolpath) return;
    this.seconds = Math.min(seconds, this.total);
    this.slider.valueAsNumber = (this.seconds / this.total) * SLIDER_STEPS;
    const finished = this.seconds >= this.total;
    const height = this.toolpath.z[momentAt(this.toolpath.seconds, this.seconds).index];
    const text = finished ? clockText(this.total) : `${clockText(this.seconds)} · ${height.toFixed(1)} mm`;
    part('clock').textContent = this.slider.ariaValueText = text;
    this.onTime(this.seconds, finished);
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
