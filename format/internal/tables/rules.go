package tables

import (
	"slices"
	"strings"
	"sync"

	"github.com/pincer-timetabling/pincer/format/internal/words"
	"github.com/pincer-timetabling/pincer/internal/terms"
)

// Phrase is what the words for a rule say.
type Phrase struct {
	Kind *terms.Term
	// Opposite says that the rule's periods, or else its rooms, are all but those given.
	Opposite bool
	// Wish says that it is not hard, as in "preferably in rooms".
	Wish bool
	// Break says that the value counts the periods to keep free, as in "lunch break".
	Break bool
	// Value is a number among the words, as in "at most 4 periods a day".
	Value string
}

// RuleTitle returns what a spreadsheet calls a kind of rule.
func RuleTitle(kind *terms.Term) string {
	title, _, _ := strings.Cut(kind.Titles, "; ")
	if title == "" {
		return kind.Name
	}
	return title
}

// RuleTitles lists every kind by its title, and then the opposites.
func RuleTitles() (titles []string) {
	var opposites []string
	for _, name := range terms.KindNames() {
		kind := terms.Kind(name)
		if titles = append(titles, RuleTitle(kind)); kind.Opposites != "" {
			opposites = append(opposites, strings.Split(kind.Opposites, "; ")[0])
		}
	}
	return append(titles, opposites...)
}

var phrases = sync.OnceValue(func() map[string]Phrase {
	all := map[string]Phrase{}
	for _, name := range terms.KindNames() {
		kind := terms.Kind(name)
		for opposite, titles := range []string{kind.Name + "; " + kind.Titles, kind.Opposites} {
			for title := range strings.SplitSeq(titles, "; ") {
				if gist, _ := reduce(title); gist != "" {
					all[gist] = Phrase{Kind: kind, Opposite: opposite == 1}
				}
			}
		}
	}
	return all
})

var breaks = words.SetOf("break lunch breaklunch hourlunch")

// idioms says what is meant by some words, as reduce leaves them, that are no wording of a kind.
var idioms = map[string]string{
	"gaps no": "max 0 gaps a day", "days different": "1 days apart", "days separate": "1 days apart", "day not same": "1 days apart",
	"row": "back to back", "clashes no": "no clash", "clash not": "no clash", "different time": "no clash",
}

// ReadRule finds the kind of rule that some words mean, in any of the usual ways to put it.
func ReadRule(text string) (Phrase, bool) {
	gist, said := reduce(text)
	if breaks.Has(gist) {
		return Phrase{Kind: terms.Kind("max_per_day"), Break: true, Wish: said.Wish, Value: said.Value}, true
	}
	if meaning, isIdiom := idioms[gist]; isIdiom && said.Value == "" {
		var implied Phrase
		gist, implied = reduce(meaning)
		said.Value = implied.Value
	}
	phrase, ok := phrases()[gist]
	phrase.Wish, phrase.Value = said.Wish, said.Value
	return phrase, ok
}

var (
	synonyms = strings.NewReplacer(
		" at most ", " max ", " no more than ", " max ", " not more than ", " max ", " maximum ", " max ", " most ", " max ",
		" at least ", " min ", " minimum ", " min ", " fewest ", " min ", " daily ", " day ", " weekly ", " week ",
		" consecutive ", " row ", " continuous ", " row ", " free periods ", " gaps ", " idle periods ", " gaps ", " gap ", " gaps ",
		" rooms ", " room ", " times ", " time ", " avoid ", " prefer not at ", " cannot ", " not ", " never ", " not ",
	)
	wishes = words.SetOf("prefer prefers preferred preferably ideally")
	// padding is what one person says and the next leaves out.
	padding = words.SetOf("a an the per of on in each must be is are number periods period hours lectures lecture classes " +
		"lessons teaching working taught")
)

// reduce returns the words of a rule that tell it from others, in alphabetical order.
func reduce(text string) (gist string, said Phrase) {
	const longest = 200
	text = " " + strings.Join(words.Keys(hump().ReplaceAllString(text[:min(len(text), longest)], "$1 $2")), " ") + " "
	text = synonyms.Replace(text)
	var kept []string
	for word := range strings.FieldsSeq(synonyms.Replace(text)) { // neighbours share a space, so one pass misses every other
		switch {
		case wishes[word]:
			said.Wish = true
		case words.Numeric(word) && said.Value == "":
			said.Value = word
		case !padding[word]:
			kept = append(kept, word)
		}
	}
	slices.Sort(kept)
	return strings.Join(kept, " "), said
}
