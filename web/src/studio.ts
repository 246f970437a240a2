// Joins the setup, the session and the parts of the page.
import type { Notice, Placed, Remedy } from './core/api';
import { Session, type SessionListener } from './planner/session';
import type { Plan } from './planner/work';
import { applyRemedy, placeModels } from './state/bed';
import { keyOf, type Piece } from './state/piece';
import type { Setup } from './state/setup';
import { Breaks } from './ui/breaks';
import { PotPanel } from './ui/design/pot';
import { offerTextures } from './ui/design/texture';
import { byId, part } from './ui/dom';
import { offerExamples } from './ui/examples';
import { firedSize } from './ui/figures';
import { Files } from './ui/files';
import { Form } from './ui/form';
import { Guide } from './ui/guide/guide';
import { offerHistory } from './ui/history';
import { Looks } from './ui/looks';
import { ModelsPanel } from './ui/models';
import { enableMoving } from './ui/mover';
import { offerOutputs } from './ui/outputs';
import { PartsDialog } from './ui/parts';
import { Player } from './ui/player';
import { showPrinterPanel } from './ui/printer';
import { Results } from './ui/results';
import { useInches, usesInches } from './ui/units';
import { plainly } from './ui/words';
import { Stage } from './view/stage';
import { Viewer } from './view/viewer';

/** A new shape is shown bare if its plan takes longer than this. */
const BARE_AFTER_MS = 300;

const shapeOf = ({ models, aside }: Piece) => JSON.stringify(aside ?? models);
const subjectOf = ({ models, aside }: Piece) => (aside ?? models[0].source).name;

export class Studio implements SessionListener {
  private readonly session: Session;
  private readonly stage: Stage;
  private readonly form: Form;
  private readonly models: ModelsPanel;
  private readonly results: Results;
  private readonly looks: Looks;
  private readonly breaks: Breaks;
  private readonly player: Player;
  private readonly parts: PartsDialog;
  private bed: { piece: Piece; layout: Placed[] } | undefined;
  private shown: { piece: Piece; plan: Plan | undefined } | undefined;
  private bareTimer = 0;

  constructor(
    core: WebAssembly.Module,
    private readonly setup: Setup,
  ) {
    const session = (this.session = new Session(core, setup, this));
    this.stage = new Stage(new Viewer(byId('view', HTMLCanvasElement)), setup.values);
    this.looks = new Looks(this.stage, () => session.update(true));
    this.breaks = new Breaks(this.stage, (message) => plainly(message, setup.table));
    this.player = new Player((seconds, layer, finished) => {
      this.breaks.showUntil(seconds, layer);
      this.stage.showUntil(seconds, layer, !finished);
    });
    this.parts = new PartsDialog(setup, session);
    this.results = new Results({
      table: setup.table,
      isOpen: (remedy) => this.isOpen(remedy),
      apply: (remedy) => {
        this.looks.endFalling();
        applyRemedy(setup, remedy);
      },
      showPlace: (at) => this.breaks.showPlace(at),
      splitter: () => (setup.piece.aside ? undefined : () => void this.parts.split()),
      pictureChooser: () => {
        const isWaiting = ['picture', 'lithophane'].includes(setup.values.texture) && !setup.piece.picture;
        return isWaiting ? () => part('choose-picture').click() : undefined;
      },
      reveal: (what) => this.looks.reveal(what),
    });
    this.form = new Form(setup, () => this.results.showRefusal(this.form.refused?.setting.label));
    const guide = new Guide(core, setup);
    const files = new Files(setup, session, {
      outline: (points) => pot.takeOutline(points),
      imported: (imported) => guide.open(imported),
    });
    const pot: PotPanel = new PotPanel(setup, (chosen) => void files.take(chosen, 'open', 'outline'));
    this.models = new ModelsPanel(setup, session, files);
    offerTextures(setup, (chosen) => void files.take(chosen, 'open', 'picture'));
    showPrinterPanel(setup, files);
    offerOutputs(setup, session);
    offerExamples(setup);
    offerHistory(setup);
  }

  start(): void {
    const { setup, stage } = this;
    this.results.showRefusal(undefined); // Firefox keeps a control disabled over a reload
    part('no-webgl').hidden = stage.viewer.canDraw;
    part('units').onclick = () => {
      useInches(!usesInches());
      setup.select(setup.selected);
      if (this.shown?.plan) this.showFigures(this.shown.piece, this.shown.plan);
    };
    enableMoving(stage, {
      mayMove: () =>
        this.looks.isMoving && this.shown !== undefined && shapeOf(this.shown.piece) === shapeOf(setup.piece),
      picked: (model) => setup.select(model),
      moved: (layout, entry) => {
        this.shown = this.shown && { ...this.shown, plan: undefined };
        placeModels(setup, layout);
        setup.select(entry);
        this.session.update(true);
      },
    });
    setup.watch(() => {
      part('units').textContent = usesInches() ? 'Use mm' : 'Use inches';
      this.showSelected();
      this.session.update();
    });
  }

  wantsOverhang(): boolean {
    return this.looks.look.colouring === 'overhang';
  }

  started(): void {
    this.results.showBusy();
  }

  progressed(stage: string, fraction: number): void {
    this.results.showProgress(stage, fraction);
    this.parts.progress.value = fraction;
  }

  laidOut(piece: Piece, layout: Placed[]): void {
    const { shown } = this;
    this.bed = { piece, layout };
    this.models.update();
    if (shown?.plan && shapeOf(shown.piece) === shapeOf(piece)) return;
    if (shown && !shown.plan) this.showBare();
    else this.bareTimer ||= window.setTimeout(() => this.showBare(), BARE_AFTER_MS);
  }

  planned(piece: Piece, plan: Plan, isCurrent: boolean): void {
    this.present(piece, plan, () => this.stage.showPlan(plan, this.stlsOf(piece), this.setup.values));
    this.showFigures(piece, plan);
    if (isCurrent) this.results.showFinished();
  }

  failed(error: unknown): void {
    if (this.bed?.piece !== this.setup.piece) this.bed = { piece: this.setup.piece, layout: [] };
    this.showBare();
    this.results.showFailure(error);
  }

  private showBare(): void {
    if (!this.bed) return;
    const { piece, layout } = this.bed;
    if (this.shown && subjectOf(this.shown.piece) !== subjectOf(piece)) part('report').hidden = true;
    this.present(piece, undefined, () => this.stage.showModels(layout, this.stlsOf(piece), this.setup.values));
  }

  private present(piece: Piece, plan: Plan | undefined, draw: () => void): void {
    clearTimeout(this.bareTimer);
    this.bareTimer = 0;
    if (!this.shown || subjectOf(this.shown.piece) !== subjectOf(piece)) {
      this.stage.isNewSubject = true;
      this.player.showAllLayers();
    }
    this.shown = { piece, plan };
    draw();
    this.looks.load(plan, this.setup.values);
    this.breaks.load(plan);
    this.player.load(plan?.shell, this.stage.topLayer);
    this.showSelected();
  }

  private showFigures(piece: Piece, plan: Plan): void {
    const { values, state } = this.setup;
    // A part has its final size, however small it is.
    const isPart = piece.models.every(({ source }) => source.kind === 'file' && source.isPart);
    const isApt = ({ code }: Notice) => !isPart || code !== 'small_model';
    const apt = plan.report
      ? { ...plan, report: { ...plan.report, notices: plan.report.notices.filter(isApt) } }
      : plan;
    this.results.showPlan(apt, values, values.printer_name || state.printer);
  }

  private showSelected(): void {
    const { selected, values } = this.setup;
    const placed = this.stage.models.layout.find(({ index }) => index === selected);
    this.form.showPlacing(placed && firedSize(placed.size, values)[2], placed?.place);
    this.stage.select(selected);
  }

  /** The page has the mesh of a file's first plate only. */
  private stlsOf({ models }: Piece) {
    return models.map(({ source, own }) =>
      Number(own.plate) > 1 ? undefined : this.session.models.get(keyOf(source))?.stl,
    );
  }

  private isOpen({ set }: Remedy): boolean {
    const { values, piece } = this.setup;
    return piece.models.length > 1 || Object.entries(set).some(([name, text]) => String(values[name]) !== text);
  }
}
