/** A panel that shows something about the program, worked out when it is looked at. */
import { byId, element } from "./dom.js";
import { excuse } from "./workers.js";

export interface View {
  refresh(): void;
}

/** Answers may come out of order, so only that to the last question is drawn. */
export function viewOf<T>(id: string, ask: () => Promise<T>, draw: (answer: T) => readonly Node[]): View {
  const box = byId(id);
  let latest = 0;
  const refresh = async (): Promise<void> => {
    const question = ++latest;
    box.ariaBusy = "true";
    const content = await ask().then(
      (answer) => (question === latest ? draw(answer) : []),
      (error) => [element("p", "note", excuse(error))],
    );
    if (question !== latest) return;
    box.replaceChildren(...content);
    box.ariaBusy = "false";
  };
  return { refresh };
}
