import type { JSX } from 'preact';
import { tokenQuestion } from '../api.js';
import { Field } from './field.js';

export function TokenDialog(): JSX.Element | null {
  const question = tokenQuestion.value;
  if (question === undefined) return null;
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    question.answer(String(new FormData(event.target as HTMLFormElement).get('token')).trim());
  };
  return (
    <dialog
      ref={(dialog) => {
        if (dialog && !dialog.open) queueMicrotask(() => dialog.showModal());
      }}
      aria-labelledby="token-title"
      onCancel={() => question.answer(undefined)}
    >
      <form class="stack" onSubmit={submit}>
        <h2 id="token-title">Enter the server's token</h2>
        <p class="quiet">
          It is the value of <code>BEAMFENCE_TOKEN</code>, or the one that <code>beamfence serve</code> made
          at its first start. This tab remembers it until you close it.
        </p>
        <Field label="Token" error={question.reason}>
          {(control) => (
            <input
              {...control}
              name="token"
              type="password"
              autocomplete="off"
              pattern="\s*[!-~]+\s*"
              required
            />
          )}
        </Field>
        <div class="row">
          <button type="submit" class="primary">
            Continue
          </button>
          <button type="button" onClick={() => question.answer(undefined)}>
            Cancel
          </button>
        </div>
      </form>
    </dialog>
  );
}
