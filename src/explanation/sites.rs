//! Finds the user's constraints in the text of a model.
//!
//! A constraint item is taken apart through `/\`, `forall`, `if` and a `let` of parameters. What remains is a *site*.
//! Putting `true` in a site's place only weakens the model.

use std::ops::Range;

use super::tokens::{Token, enclosed, one_line, outermost, span, split, tokens};

/// The operators that bind less tightly than `/\`.
const LOOSER: &[&str] = &["<->", "->", "<-", "\\/", "xor", "↔", "⟷", "→", "←", "∨", "⊻"];
/// The standard predicates that only pass their argument on.
const WRAPPERS: &[&str] = &["redundant_constraint", "implied_constraint", "symmetry_breaking_constraint"];
/// Anything nested more deeply than this is one site.
const DEEPEST: usize = 100;

/// What the expressions around a site say about it.
#[derive(Clone, Default)]
pub struct Scope<'a> {
    /// The string annotations, as written, from the outside in.
    pub names: Vec<&'a str>,
    pub loop_variables: Vec<&'a str>,
    depth: usize,
}

pub struct Site<'a> {
    pub span: Range<usize>,
    /// On one line.
    pub text: String,
    pub scope: Scope<'a>,
}

#[derive(Default)]
pub struct Outline<'a> {
    /// In the order of the text.
    pub sites: Vec<Site<'a>>,
    /// The string of each include item.
    pub includes: Vec<Token<'a>>,
}

pub fn outline(source: &str) -> Outline<'_> {
    let mut outline = Outline::default();
    for item in split(&tokens(source), &[";"]) {
        match item {
            [keyword, file] if keyword.text == "include" && file.is_string() => outline.includes.push(*file),
            [keyword, colons, name, body @ ..] if keyword.text == "constraint" && colons.text == "::" => {
                outline.visit(body, Scope { names: vec![name.text], ..Scope::default() });
            }
            [keyword, body @ ..] if keyword.text == "constraint" => outline.visit(body, Scope::default()),
            _ => {}
        }
    }
    outline
}

/// Splits off the last outermost annotation, if it is a string that ends the expression.
fn without_name<'a, 'b>(tokens: &'b [Token<'a>]) -> Option<(&'b [Token<'a>], &'a str)> {
    match tokens {
        [body @ .., colons, name] if colons.text == "::" && name.is_string() => Some((body, name.text)),
        _ => None,
    }
}

/// Whether `tokens`, which follow an operand, hold nothing but its annotations.
fn are_annotations(tokens: &[Token]) -> bool {
    let pieces = split(tokens, &["::"]);
    let is_annotation = |piece: &&[Token]| match piece {
        [_] => true,
        [_, arguments @ ..] => enclosed(arguments, "(").is_some_and(|(_, rest)| rest.is_empty()),
        [] => false,
    };
    pieces[0].is_empty() && pieces[1..].iter().all(is_annotation)
}

fn bind<'a>(generators: &[Token<'a>], scope: &mut Scope<'a>) {
    for name in split(generators, &[","]).iter().filter_map(|piece| piece.first()).filter(|first| first.is_name()) {
        scope.loop_variables.retain(|&outer| outer != name.text);
        scope.loop_variables.push(name.text);
    }
}

/// The expressions whose conjunction `tokens` is, if it is one. It adds their loop variables to `scope`.
fn conjuncts<'a, 'b>(tokens: &'b [Token<'a>], scope: &mut Scope<'a>) -> Option<Vec<&'b [Token<'a>]>> {
    // A `let` reaches as far to the right as it can.
    let mut operators = outermost(tokens).take_while(|&(_, text)| text != "let");
    if operators.any(|(_, text)| LOOSER.contains(&text)) {
        return None;
    }
    let reach = outermost(tokens).find(|&(_, text)| text == "let").map_or(tokens.len(), |(at, _)| at);
    let mut operands = split(&tokens[..reach], &["/\\", "∧"]);
    if let [_, .., last] = &mut operands[..] {
        *last = &tokens[reach - last.len()..];
        return Some(operands);
    }
    let whole = |(inside, rest): (&'b [Token<'a>], &[Token])| are_annotations(rest).then_some(inside);
    let (first, rest) = tokens.split_first()?;
    match first.text {
        "(" => Some(vec![enclosed(tokens, "(").and_then(whole)?]),
        "if" => {
            let inside = enclosed(tokens, "if").and_then(whole)?;
            let branches = split(inside, &["elseif", "else"]).into_iter();
            branches.map(|branch| split(branch, &["then"]).pop()).collect()
        }
        "let" => {
            let (locals, body) = enclosed(rest, "{")?;
            let constrains = locals.iter().any(|token| matches!(token.text, "var" | "any" | "constraint"));
            (!constrains).then_some(vec![body.get(1..)?])
        }
        "forall" => {
            let (argument, after) = enclosed(rest, "(")?;
            let (generators, body) = match enclosed(after, "(") {
                Some(body) => (argument, whole(body)?),
                None => {
                    let list = enclosed(whole((argument, after))?, "[").and_then(whole)?;
                    let [body, generators] = split(list, &["|"])[..] else { return None };
                    // `[index: value | ...]` is left whole.
                    outermost(body).all(|(_, text)| text != ":").then_some((generators, body))?
                }
            };
            bind(generators, scope);
            Some(vec![body])
        }
        name if WRAPPERS.contains(&name) => Some(vec![enclosed(rest, "(").and_then(whole)?]),
        _ => None,
    }
}

impl<'a> Outline<'a> {
    fn visit(&mut self, tokens: &[Token<'a>], mut scope: Scope<'a>) {
        scope.depth += 1;
        let named = without_name(tokens);
        let parts = if scope.depth < DEEPEST { conjuncts(tokens, &mut scope) } else { None };
        // A name at the end of a chain of `/\` or of a `let` belongs to the last operand, which finds it itself.
        let is_passed_on = parts.iter().flatten().any(|part| span(part).end == span(tokens).end);
        scope.names.extend(named.filter(|_| !is_passed_on).map(|(_, name)| name));
        match parts {
            Some(parts) => parts.into_iter().for_each(|part| self.visit(part, scope.clone())),
            None if tokens.is_empty() => {}
            None => {
                let text = one_line(named.map_or(tokens, |(body, _)| body));
                self.sites.push(Site { span: span(tokens), text, scope });
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sites(source: &str) -> Vec<String> {
        let show = |site: &Site| [&site.scope.names[..], &site.scope.loop_variables, &[&site.text]].concat().join(" ");
        outline(source).sites.iter().map(show).collect()
    }

    #[test]
    fn conjunctions_are_taken_apart() {
        assert_eq!(sites(r"var int: a; constraint a /\ (b ∧ c) /\ p(d /\ e)"), ["a", "b", "c", r"p(d /\ e)"]);
        assert_eq!(
            sites("constraint forall(i, j in S where i < j, k = f(i, j))(forall([a | _ in T, i in U]));"),
            ["j k i a"]
        );
        assert_eq!(sites("constraint if p then a elseif q then if r then b endif else c endif;"), ["a", "b", "c"]);
        assert_eq!(sites(r"constraint a /\ let { int: k = 1; } in b /\ redundant_constraint(c);"), ["a", "b", "c"]);
    }

    #[test]
    fn anything_else_stays_whole() {
        for text in [
            r"a /\ b -> c",
            r"forall(i in S)(a) = b",
            r"(a /\ b) :: domain = c",
            r"not (a /\ b)",
            r"let { var 1..2: k } in a /\ b",
            "if p then 1 else 2 endif < x",
            "forall(bs)",
            "forall([a | i in S] ++ [b])",
        ] {
            assert_eq!(sites(&format!("constraint {text};")), [text]);
        }
    }

    #[test]
    fn names_reach_the_sites_below_them() {
        assert_eq!(
            sites(r#"constraint :: "all" forall(i in S)(p(i) :: "row \(i)" /\ (a /\ b) :: "both") :: "loop";"#),
            [r#""all" "loop" "row \(i)" i p(i)"#, r#""all" "loop" "both" i a"#, r#""all" "loop" "both" i b"#]
        );
    }
}
