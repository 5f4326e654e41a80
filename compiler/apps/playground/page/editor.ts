/** The source editor, spoken to in the compiler's lines and columns. */
import { lintGutter, type Diagnostic as Mark, setDiagnostics } from "@codemirror/lint";
import { Prec, Transaction } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import { basicSetup } from "codemirror";
import type { FailedSite } from "../../../host/command.js";
import type { Diagnostic } from "../../../report/diagnostic.js";
import type { Place, Position } from "../../../report/source.js";
import { HIGHLIGHTING } from "./highlight.js";

export class Editor {
  private readonly view: EditorView;
  private problems: readonly Mark[] = [];
  private failures: readonly Mark[] = [];

  constructor(parent: HTMLElement, onEdit: () => void) {
    const extensions = [
      basicSetup,
      HIGHLIGHTING,
      lintGutter(),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Program", tabindex: "0" }),
      // The page runs the program on this key, so the editor must not also add a line.
      Prec.highest(keymap.of(["Ctrl-Enter", "Meta-Enter"].map((key) => ({ key, run: () => true })))),
      EditorView.updateListener.of(({ docChanged }) => {
        if (!docChanged) return;
        this.problems = this.failures = [];
        onEdit();
      }),
    ];
    this.view = new EditorView({ parent, extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Counts as an edit, and can be undone if there was any text to go back to. */
  replace(text: string): void {
    const changes = { from: 0, to: this.view.state.doc.length, insert: text };
    const annotations = Transaction.addToHistory.of(changes.to > 0);
    this.view.dispatch({ changes, annotations, selection: { anchor: 0 }, scrollIntoView: true });
    this.mark();
  }

  select(place: Place): void {
    const selection = { anchor: this.offsetOf(place), head: this.offsetOf(place.end) };
    this.view.dispatch({ selection, scrollIntoView: true });
    this.view.focus();
  }

  markProblems(diagnostics: readonly Diagnostic[]): void {
    this.problems = diagnostics.map(({ severity, message, line, column, end }) => {
      return { from: this.offsetOf({ line, column }), to: this.offsetOf(end), severity, message };
    });
    this.mark();
  }

  /** Marks where a run failed, until the next edit or run. */
  markFailure(site: FailedSite, message: string): void {
    const from = this.offsetOf(site);
    this.failures = [{ from, to: this.advance(from, site.width), severity: "error", message, markClass: "failure" }];
    this.mark();
    this.view.dispatch({ effects: EditorView.scrollIntoView(from) });
  }

  clearFailure(): void {
    this.failures = [];
    this.mark();
  }

  private mark(): void {
    this.view.dispatch(setDiagnostics(this.view.state, [...this.problems, ...this.failures]));
  }

  private offsetOf({ line, column }: Position): number {
    const { doc } = this.view.state;
    return this.advance(doc.line(Math.min(line, doc.lines)).from, column - 1);
  }

  /** The compiler counts code points, and the editor UTF-16 units, of which a code point has at most two. */
  private advance(offset: number, codePoints: number): number {
    const ahead = this.view.state.sliceDoc(offset, offset + 2 * codePoints);
    return offset + [...ahead].slice(0, codePoints).join("").length;
  }
}
