#pragma once

#include <tao/pegtl/ascii.hpp>
#include <tao/pegtl/rules.hpp>
#include <tao/pegtl/utf8.hpp>

/// The grammar of a Lagrangian file. It never backs out of a bracket, so its time is linear.
namespace helicheck::lag::grammar {

using namespace tao::pegtl;

struct Unexpected {
  const char* at;
  const char* expected;
};

/// Stops the parser. The letters say what should have come.
template <class Text>
struct Expected;
template <char... letters>
struct Expected<string<letters...>> {
  using rule_t = Expected;
  using subs_t = empty_list;
  static constexpr char text[] = {letters..., '\0'};

  template <class Input>
  static bool match(Input& input) {
    throw Unexpected{input.current(), text};
  }
};

#define HELICHECK_WORD(text) seq<TAO_PEGTL_STRING(text), not_at<identifier_other>>
#define HELICHECK_NEED(text, ...) sor<__VA_ARGS__, Expected<TAO_PEGTL_STRING(text)>>

// clang-format off
struct Letter : sor<alpha, utf8::ranges<0x391, 0x3a9, 0x3b1, 0x3c9>, utf8::one<0x2202>> {};
struct Spelling : seq<Letter, star<sor<Letter, digit, one<'_'>>>> {};
struct Name : Spelling {};
struct Digits : plus<digit> {};
struct Number : seq<sor<seq<Digits, opt<one<'.'>, star<digit>>>, seq<one<'.'>, Digits>>,
                    opt<one<'e', 'E'>, opt<one<'+', '-'>>, Digits>> {};
struct Text : star<not_one<'"', '\n'>> {};
struct Quoted : seq<one<'"'>, Text, HELICHECK_NEED("the closing \"", one<'"'>)> {};

struct Species : sor<HELICHECK_WORD("scalar"), HELICHECK_WORD("vector"), HELICHECK_WORD("tensor")> {};
struct GroupType : sor<TAO_PEGTL_STRING("U(1)"), TAO_PEGTL_STRING("SU(2)"), TAO_PEGTL_STRING("SU(3)")> {};
struct Kind : sor<HELICHECK_WORD("input"), HELICHECK_WORD("parameter"), HELICHECK_WORD("let"),
                  HELICHECK_WORD("field"), HELICHECK_WORD("fermion"), HELICHECK_WORD("majorana"), Species,
                  seq<sor<HELICHECK_WORD("real"), HELICHECK_WORD("complex")>, plus<blank>,
                      HELICHECK_NEED("scalar, vector or tensor", Species)>,
                  seq<HELICHECK_WORD("gauge"), star<blank>,
                      HELICHECK_NEED("U(1), SU(2) or SU(3)", GroupType)>> {};
struct Change : HELICHECK_WORD("change") {};
struct IncludeWord : HELICHECK_WORD("include") {};
struct TermWord : HELICHECK_WORD("term") {};
struct FormulaWord : sor<HELICHECK_WORD("gravity"), HELICHECK_WORD("convention")> {};
struct ListWord : sor<HELICHECK_WORD("truncate"), HELICHECK_WORD("remove")> {};
struct Opening : sor<Kind, Change, IncludeWord, TermWord, FormulaWord, ListWord> {};

// After an operator anything may follow. After an operand, the statement goes on in the next line
// if that is indented or starts with an operator, and does not start with a keyword.
struct Comment : seq<one<'#'>, star<not_one<'\n'>>> {};
struct Space : star<sor<space, Comment>> {};
struct LineEnd : seq<star<blank>, opt<Comment>, one<'\n'>> {};
struct NextLine : seq<plus<LineEnd>, sor<plus<blank>, at<one<'+', '-', '*', '/', ')'>>>, not_at<Opening>> {};
struct Gap : sor<NextLine, star<blank>> {};
template <char... signs>
struct Sign : seq<Gap, one<signs...>, Space> {};

struct Sum;
struct Index : sor<seq<Spelling, star<one<'\''>>>, Digits, one<'_'>> {};
struct Indices : seq<one<'['>, Space, list<HELICHECK_NEED("an index", Index), Sign<','>>, Space,
                     HELICHECK_NEED("',' or ']'", one<']'>)> {};
struct Relation : sor<seq<one<'<', '>'>, opt<one<'='>>>, seq<one<'=', '!'>, one<'='>>> {};
struct Entry : seq<Sum, opt<Gap, Relation, Space, Sum>> {};
struct Bracket : seq<one<'('>, Space, list<Entry, Sign<','>>, Space, HELICHECK_NEED("')'", one<')'>)> {};
struct Modulus : seq<one<'|'>, not_at<sor<one<'^'>, seq<star<blank>, eolf>>>, Space, Sum, Space,
                     HELICHECK_NEED("'|^2'", seq<one<'|'>, at<one<'^'>>>)> {};
struct Conjugates : seq<one<'h', 'H', 'c'>, one<'.'>, one<'c'>, opt<one<'.'>>> {};
struct Reference : seq<Name, opt<Indices>, opt<Bracket>> {};
struct Primary : sor<Conjugates, Number, Reference, Bracket, Modulus> {};
struct Minus : one<'-'> {};
struct Dagger : sor<seq<opt<one<'^'>>, utf8::one<0x2020>>, seq<one<'^'>, HELICHECK_WORD("dagger")>> {};
struct Star : string<'^', '*'> {};
struct Exponent : seq<sor<one<'^'>, two<'*'>>, opt<Minus>,
                      HELICHECK_NEED("an exponent", sor<Number, Reference, Bracket>)> {};
struct Factor : seq<Primary, rep_opt<3, sor<Indices, Dagger, Star, Exponent>>> {};
struct NeededFactor : seq<opt<Minus>, HELICHECK_NEED("a number, a name or a bracket", Factor)> {};
struct Divisor : seq<Sign<'/'>, NeededFactor> {};
struct Times : seq<Gap, utf8::one<'*', 0xb7, 0xd7, 0x22c5>, Space> {};
struct Product : seq<NeededFactor, star<sor<Divisor, seq<Times, NeededFactor>, seq<Gap, Factor>>>> {};
struct Subtracted : seq<Sign<'-'>, Product> {};
struct Sum : seq<sor<Subtracted, seq<opt<one<'+'>, Space>, Product>>,
                 star<sor<Subtracted, seq<Sign<'+'>, Product>>>> {};

struct Value : seq<Sign<'='>, Sum> {};
struct Token : plus<not_one<' ', '\t', '\n', ',', '#', '"', '=', ':'>> {};
struct Tokens : star<star<blank>, sor<Quoted, Token>> {};
struct WordsKey : sor<HELICHECK_WORD("card"), HELICHECK_WORD("order"), HELICHECK_WORD("name"),
                      HELICHECK_WORD("anti"), HELICHECK_WORD("alias")> {};
struct MassKey : sor<HELICHECK_WORD("mass"), HELICHECK_WORD("width")> {};
struct Naming : seq<Name, Sign<'='>> {};
struct Attribute : sor<Quoted, seq<WordsKey, Tokens>, seq<MassKey, star<blank>, opt<Naming>, Sum>,
                       seq<Name, opt<star<blank>, at<sor<Letter, digit, one<'(', '+', '-', '.'>>>, Sum>>> {};
struct Attributes : list<HELICHECK_NEED("an attribute", Attribute), Sign<','>> {};
struct Arguments : seq<one<'('>, Space, list<HELICHECK_NEED("a name", Name), Sign<','>>, Space,
                       HELICHECK_NEED("')'", one<')'>)> {};
struct Declared : seq<HELICHECK_NEED("a name", Name), opt<Indices>, opt<Arguments>,
                      sor<seq<Value, opt<Sign<':'>, Attributes>>, opt<Sign<':'>, Attributes, opt<Value>>>> {};
struct Statement : sor<seq<IncludeWord, star<blank>, HELICHECK_NEED("a file", sor<Quoted, Token>)>,
                       seq<sor<TermWord, FormulaWord>, Space, opt<Naming>, Sum>,
                       seq<ListWord, Space, Attributes>,
                       seq<Change, star<blank>, opt<sor<Kind, TermWord>, star<blank>>, Declared>,
                       seq<Kind, star<blank>, Declared>> {};
struct StatementEnd : seq<star<blank>, opt<Comment>, HELICHECK_NEED("the end of the statement", eolf)> {};
struct File : seq<Space, until<eof, HELICHECK_NEED("a keyword such as include, input, scalar or term", Statement),
                               StatementEnd, Space>> {};
// clang-format on

#undef HELICHECK_WORD
#undef HELICHECK_NEED

}  // namespace helicheck::lag::grammar
