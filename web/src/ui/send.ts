// The dialog that sends G-code to a printer. Addresses and keys have a record of their own, so no project holds them.
import { readRecord, writeRecord } from '../state/saved';
import type { Setup } from '../state/setup';
import { byId, part, say } from './dom';
import { type Host, upload } from './host';
import type { Output } from './outputs';
import { messageOf, sentence } from './words';

const HOSTS_KEY = 'onecoil-studio-hosts';

export class SendDialog {
  private readonly dialog = byId('sending', HTMLDialogElement);
  private readonly kind = byId('host-kind', HTMLSelectElement);
  private readonly address = byId('host-address', HTMLInputElement);
  private readonly key = byId('host-key', HTMLInputElement);
  private readonly keepKey = byId('keep-key', HTMLInputElement);
  private readonly start = byId('start-print', HTMLInputElement);
  private readonly submit = byId('send-now', HTMLButtonElement);
  private request = new AbortController();

  constructor(private readonly setup: Setup) {
    this.start.onchange = () => this.showStart(this.start.checked);
    this.dialog.onclose = () => this.request.abort();
  }

  open(output: Output): void {
    const { state, values } = this.setup;
    const host = readRecord(HOSTS_KEY)[state.printer] as Partial<Host> | undefined;
    this.kind.value = host?.kind ?? (values.firmware === 'klipper' ? 'moonraker' : 'octoprint');
    this.address.value = host?.address ?? '';
    this.key.value = host?.key ?? '';
    this.keepKey.checked = Boolean(host?.key);
    this.showStart(false);
    this.report('note', '');
    part('send-name').textContent = output.name;
    part('send-form').onsubmit = (event) => {
      event.preventDefault();
      void this.send(output);
    };
    this.dialog.showModal();
  }

  private showStart(start: boolean): void {
    this.start.checked = start;
    this.submit.textContent = start ? 'Send and start printing' : 'Send';
  }

  private report(className: string, text: string): void {
    say(Object.assign(part('send-status'), { className }), text);
  }

  private async send(output: Output): Promise<void> {
    const host: Host = { kind: this.kind.value as Host['kind'], address: this.address.value, key: this.key.value };
    const kept = { ...host, key: this.keepKey.checked ? host.key : '' };
    writeRecord(HOSTS_KEY, { ...readRecord(HOSTS_KEY), [this.setup.state.printer]: kept });
    this.request = new AbortController();
    this.submit.disabled = true;
    this.report('note', 'Sending. Close this to stop.');
    try {
      this.report('done', await upload(host, output, this.start.checked, this.request.signal));
    } catch (error) {
      this.report('problem', sentence(messageOf(error)));
    } finally {
      this.submit.disabled = false;
      this.showStart(false);
    }
  }
}
