// Joins the settings, the session and the parts of the page.
import type { Library } from './core/library';
import { Cancelled } from './planner/planner';
import type { Model, Plan, Source } from './planner/work';
import { Session, type SessionListener } from './session';
import { Setup } from './setup';
import { Breaks } from './ui/breaks';
import { byId, download, onFileChosen, part, say } from './ui/dom';
import { offerExamples } from './ui/examples';
import { fileSource, onFilesDropped } from './ui/files';
import { Form } from './ui/form';
import { chosenColouring, showLegend } from './ui/legend';
import { PartsDialog } from './ui/parts';
import { Player } from './ui/player';
import { PrinterPanel } from './ui/printer';
import { Results } from './ui/results';
import { counted, messageOf, sentence, titleOf, withLabels } from './ui/words';
import { Stage } from './view/stage';

export class Studio implements SessionListener {
  private readonly setup: Setup;
  private readonly session: Session;
  private readonly stage: Stage;
  private readonly form: Form;
  private readonly printer: PrinterPanel;
  private readonly results: Results;
  private readonly breaks: Breaks;
  private readonly player: Player;
  private readonly parts: PartsDialog;
  private plan: Plan | undefined;

  constructor(core: WebAssembly.Module, library: Library, source: Source) {
    const setup = (this.setup = new Setup(library));
    const plainly = (message: string) => sentence(withLabels(message, setup.table));
    this.session = new Session(core, setup, source, this);
    this.stage = new Stage(byId('view', HTMLCanvasElement), setup.values);
    this.form = new Form(setup);
    this.printer = new PrinterPanel(setup);
    this.breaks = new Breaks(this.stage, plainly);
    this.player = new Player((seconds, finished) => {
      this.breaks.showUntil(seconds);
      this.stage.showUntil(seconds, !finished);
    });
    this.parts = new PartsDialog(this.session, setup.table);
    this.results = new Results({
      plainly,
      labelled: (text) => withLabels(text, setup.table),
      isOpen: ({ action }) =>
        action === 'split' || Object.entries(action).some(([name, text]) => String(setup.values[name]) !== text),
      apply: ({ action }) => (action === 'split' ? void this.parts.split() : setup.set(action)),
      save: (output, ending) => void this.save(output, ending),
    });
    offerExamples(library, (example, changes) => this.session.open(example, changes));
    this.listen();
  }

  start(): void {
    part('no-webgl').hidden = this.stage.canDraw;
    this.session.replan();
  }

  started(): void {
    byId('split', HTMLButtonElement).disabled = true;
    this.results.showBusy();
  }

  progressed(stage: string, fraction: number): void {
    this.results.showProgress(stage, fraction);
    this.parts.progress.value = fraction;
  }

  opened({ kind, name }: Source, model: Model | undefined): void {
    part('model-name').textContent = kind === 'file' ? name : titleOf(name) + (kind === 'test' ? ' test' : '');
    const facts = model && `${model.info.format} · ${counted(model.info.triangles, 'triangle')}`;
    part('model-facts').textContent = { file: facts ?? '…', example: 'An example', test: 'A test print' }[kind];
    part('report').hidden = true;
    this.stage.setModel(model?.stl);
    this.showModel();
  }

  planned(plan: Plan): void {
    this.stage.showPlan(plan, this.setup.values, chosenColouring());
    this.showPlan(plan);
    this.form.showHeight(plan.report.size[2]);
    this.results.showReport(plan.report, this.setup.values.printer_name || this.setup.printer);
    byId('split', HTMLButtonElement).disabled = this.session.source.kind === 'test';
  }

  failed(error: unknown): void {
    byId('split', HTMLButtonElement).disabled = !this.showModel();
    this.results.showFailure(error);
  }

  private listen(): void {
    this.setup.onChange = () => {
      this.form.update();
      this.printer.update();
      this.session.replan();
    };
    onFileChosen('open-model', 'model-file', (file) => this.openFile(file));
    onFilesDropped((file) => (/\.ini$/i.test(file.name) ? this.printer.load(file) : this.openFile(file)));
    part('reset-view').onclick = () => this.stage.resetView();
    part('colouring').onchange = () => {
      this.stage.paint(chosenColouring());
      if (this.plan) showLegend(this.plan.report.paths, this.setup.values);
    };
  }

  /** Returns whether there is a model to show. */
  private showModel(): boolean {
    const size = this.stage.showModel(this.setup.values);
    this.form.showHeight(size?.[2]);
    this.showPlan(undefined);
    return size !== undefined;
  }

  private showPlan(plan: Plan | undefined): void {
    this.plan = plan;
    this.breaks.load(plan);
    this.player.load(plan?.shell.toolpath);
    part('view-tools').hidden = !plan;
    say(part('save-problem'), '');
    if (plan) showLegend(plan.report.paths, this.setup.values);
  }

  private async openFile(file: File): Promise<void> {
    try {
      const bytes = await file.arrayBuffer();
      say(part('model-problem'), '');
      this.session.open(fileSource(file.name, bytes));
    } catch {
      say(part('model-problem'), `Cannot open ${file.name}. Choose an STL, OBJ, PLY, OFF or 3MF file.`);
    }
  }

  private async save(output: number, ending: string): Promise<void> {
    try {
      download(this.session.stem + ending, await this.session.write(output));
    } catch (error) {
      if (!(error instanceof Cancelled)) say(part('save-problem'), sentence(messageOf(error)));
    }
  }
}
