import { token } from "../api.js";
import { h } from "../dom.js";
import { heading } from "../widgets.js";

export function signIn(refusal, then) {
  const input = h("input", { type: "password", required: true, autocomplete: "off", pattern: "\\s*[!-~]+\\s*" });
  const onsubmit = (event) => {
    event.preventDefault();
    token.set(input.value.trim());
    then(event);
  };
  return h("form.sign-in", { onsubmit },
    heading("Sign in", "This server asks who is looking."),
    refusal && h("div.problem", { role: "alert" }, "That token was refused: ", refusal, "."),
    h("label", "API token or OIDC token", input),
    h("button.primary", "Sign in"),
    h("p.quiet", "It is kept until this tab is closed. Whoever runs Muster can make one with ",
      h("code", "muster token create NAME --role read"), "."),
  );
}
