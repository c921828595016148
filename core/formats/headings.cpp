#include "formats/headings.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "base/text.hpp"

namespace shoplab {
namespace {

using Words = std::vector<std::string>;

// The more specific meanings come first: "order quantity" is a quantity, and "job id" an id. A word that ends in * also
// begins German compounds, and one that begins with * ends them.
constexpr std::array<std::pair<Meaning, const char*>, 14> vocabulary{{
    {Meaning::release,
     "release* ready* rj ri earliest available availability arrival* arrive arrives freigabe* bereitstellung* bereit "
     "verfugbar* verfuegbar* fruh* frueh* ankunft* start starttime startdate starttermin startzeit startdatum "
     "liberacion "
     "lanzamiento disponible disponibilidad llegada inicio listo disponibilite dispo arrivee liberation lancement "
     "debut tot "
     "pret rilascio"},
    {Meaning::due,
     "due duedate* duetime dd dj di deadline* promised promise required needed latest lieferdatum lieferzeitpunkt "
     "*termin "
     "termine *frist fallig* faellig* solldatum enddatum vencimiento vence plazo limite echeance* delai* butoir tard "
     "scadenza prazo"},
    {Meaning::quantity,
     "qty quantity quantities quant qte amount count pieces pcs units copies demand lotsize batchsize *menge *anzahl "
     "anz "
     "stuck stueck stk stuckzahl stueckzahl losgrosse losgroesse cantidad cant unidades piezas demanda quantite* nb "
     "unites "
     "quantita quantidade"},
    {Meaning::weight,
     "weight weights wt wj wi penalty importance *gewicht gewichtung peso pesos ponderacion importancia poids "
     "ponderation"},
    {Meaning::priority,
     "prio priority priorities prioritat prioritaet prioridad priorite urgency dringlichkeit urgencia urgence rank "
     "rang"},
    {Meaning::sum,
     "total totals sum sums subtotal gesamt* *summe summen insgesamt suma sumas totales somme totaux totale cumul "
     "totaal"},
    {Meaning::statistic,
     "average averages avg mean means median overall std stdev sd max maximum minimum durchschnitt* mittel mittelwert "
     "schnitt media promedio moyenne moy mediane"},
    {Meaning::step, "step seq sequence position pos schritt arbeitsschritt reihenfolge paso secuencia"},
    {Meaning::id,
     "id ids idx index indice no nr num number numero nro n *nummer auftragsnr artikelnr lfd key code codigo ref "
     "reference referencia sku unnamed jobid orderid jobno row"},
    {Meaning::note,
     "note notes remark remarks comment comments description customer client status family type colour color "
     "bemerkung* "
     "kommentar* notiz* anmerkung* beschreibung kunde familie typ farbe nota notas comentario* observacion* "
     "descripcion "
     "cliente familia tipo remarque* commentaire* famille couleur cost costs price profit revenue kosten preis coste "
     "costo "
     "precio cout prix year week jahr woche kw ano semana annee semaine slack"},
    {Meaning::machine,
     "machine machines stage stages station stations operation operations resource workcenter workcentre workstation "
     "maschine maschinen stufe arbeitsplatz arbeitsgang maquina maquinas etapa estacion operacion poste postes etape"},
    {Meaning::name,
     "job jobs name names order orders task tasks part parts product products item items lot batch auftrag auftrage "
     "auftraege "
     "auftragsname produkt artikel teil bezeichnung los trabajo trabajos tarea tareas pedido orden producto pieza "
     "nombre lote "
     "tache taches travail commande ordre produit article nom"},
    {Meaning::time,
     "time times duration processing proc pt p pij dauer zeit bearbeitungszeit tiempo duracion temps duree value"},
    {Meaning::doubtful,
     "delivery setup setups changeover end size length width date datum fecha lieferung lieferzeit rustzeit ruestzeit "
     "ende "
     "entrega tamano livraison taille fin"},
}};

/// They may stand beside those words without changing the meaning.
constexpr const char* fillers =
    "date dates time times day days by of the at in per for on j i grand level factor class tardiness work delivery "
    "datum "
    "zeit tag tage am ab bis der des pro fecha dia dias de del la el en hora entrega du d l le au plus a jour heure "
    "livraison "
    "kg min h s sec hours minutes minute seconds";

bool matches(std::string_view word, std::string_view pattern) {
    if (pattern.starts_with('*')) return word.ends_with(pattern.substr(1));
    return pattern.ends_with('*') ? word.starts_with(pattern.substr(0, pattern.size() - 1)) : word == pattern;
}

/// Its row in the vocabulary, or the number of rows.
std::size_t row_of_word(const std::string& word) {
    static const std::vector<Words> rows = [] {
        std::vector<Words> made;
        for (const auto& [meaning, words] : vocabulary) made.push_back(words_of(words));
        return made;
    }();
    const auto has_word = [&](const Words& row) {
        return std::ranges::any_of(row, [&](const std::string& pattern) { return matches(word, pattern); });
    };
    return std::ranges::find_if(rows, has_word) - rows.begin();
}

std::string without_accents(std::string text) {
    static const Words pairs = words_of(
        "á a à a â a ä a ã a Á A À A Â A Ä A é e è e ê e ë e É E È E Ê E í i î i ï i Í I Î I ó o ô o ö o Ó O Ô O Ö O ú "
        "u ù u "
        "û u ü u Ú U Ü U ñ n Ñ N ç c Ç C ß ss º o ° o № no ’ ' Σ sum ∑ sum Ø avg ø avg");
    if (std::ranges::all_of(text, [](unsigned char letter) { return letter < 0x80; })) return text;
    for (std::size_t at = 0; at + 1 < pairs.size(); at += 2)
        text = replace_all(std::move(text), pairs[at], pairs[at + 1]);
    return text;
}

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

}  // namespace

std::vector<std::string> words_in_heading(std::string_view heading) {
    std::string spaced;
    int depth = 0;
    char before = ' ';
    for (const char letter : without_accents(std::string{heading.substr(0, 200)})) {
        depth += letter == '(' || letter == '[' ? 1 : letter == ')' || letter == ']' ? -1 : 0;
        const bool in_word =
            depth <= 0 && (std::isalnum(static_cast<unsigned char>(letter)) != 0 || (letter & 0x80) != 0);
        const bool hump = before >= 'a' && before <= 'z' && letter >= 'A' && letter <= 'Z';
        if (!in_word || hump || is_digit(letter) != is_digit(before)) spaced += ' ';
        if (in_word) spaced += letter;
        before = letter;
    }
    return words_of(lower_case(spaced));
}

Meaning meaning_of(std::string_view heading) {
    static const Words filler_words = words_of(fillers);
    const Words words = words_in_heading(heading);
    const std::string phrase = join(words, " ");
    if (trim(heading) == "#" || phrase.starts_with("unnamed")) return Meaning::id;
    const auto has = [&](const char* word) { return std::ranges::count(words, word) > 0; };
    if (phrase == "d j" || phrase == "d i") return Meaning::due;
    if (phrase == "r j" || phrase == "r i") return Meaning::release;
    if (phrase == "w j" || phrase == "w i") return Meaning::weight;
    if ((has("size") || has("tamano") || has("taille")) && (has("lot") || has("batch") || has("lote") || has("order")))
        return Meaning::quantity;

    std::size_t first = vocabulary.size();
    bool has_other = false;
    for (const std::string& word : words) {
        const std::size_t row = row_of_word(word);
        first = std::min(first, row);
        has_other = has_other || (row == vocabulary.size() && std::ranges::count(filler_words, word) == 0);
    }
    if (first == vocabulary.size()) return Meaning::none;
    const bool is_dated = has("date") || has("fecha") || has("datum");
    const bool is_delivery = has("delivery") || has("entrega") || has("livraison") || has("ship") || has("shipping");
    const Meaning meaning = vocabulary[first].first;
    if (is_dated && is_delivery && meaning != Meaning::release) return Meaning::due;
    if (is_dated && meaning > Meaning::statistic) return Meaning::doubtful;
    if (has("setup") || has("changeover") || (is_delivery && meaning == Meaning::time)) return Meaning::doubtful;
    if (meaning == Meaning::id && !has_other && std::ranges::any_of(words, [](const std::string& word) {
            return row_of_word(word) < vocabulary.size() && vocabulary[row_of_word(word)].first == Meaning::machine;
        }))
        return Meaning::machine;
    if (!has_other) return meaning;
    // Beside other words, as in "weight check" or "part washer", the word may belong to a machine's name.
    if (meaning == Meaning::id && row_of_word(words.back()) == first && words.back() != "n") return Meaning::id;
    return meaning <= Meaning::sum ? Meaning::doubtful : Meaning::none;
}

double seconds_of_unit(std::string_view word) {
    static const std::map<double, Words> units{
        {0.001, words_of("ms")},
        {1, words_of("s sec secs second seconds sek sekunden seg segundos secondes")},
        {60, words_of("min mins minute minutes minuten minutos mn")},
        {3600, words_of("h hr hrs hour hours std stunden horas heures")},
        {86400, words_of("day days tage dias jours")}};
    for (const auto& [seconds, names] : units) {
        if (std::ranges::count(names, lower_case(word)) > 0) return seconds;
    }
    return 0;
}

double unit_in_heading(std::string_view heading) {
    std::string open{heading};
    std::ranges::replace_if(open, [](char letter) { return letter == '(' || letter == '['; }, ' ');
    const Words words = words_in_heading(open);
    // "Oven H" is a name, and "oven [h]" has a unit.
    const bool marked = open != heading || (!words.empty() && words.back().size() > 1) || heading.ends_with("_h") ||
                        heading.ends_with("_s");
    return words.size() > 1 && marked ? seconds_of_unit(words.back()) : 0;
}

bool in_one_series(std::string_view a, std::string_view b) {
    const auto is_letter = [](std::string_view text) {
        return text.size() == 1 && std::isalpha(static_cast<unsigned char>(text[0])) != 0;
    };
    const auto stem = [](std::string_view text) {
        std::string letters{text};
        std::erase_if(letters, is_digit);
        return letters;
    };
    return (is_letter(a) && is_letter(b)) || (stem(a) != a && stem(b) != b && stem(a) == stem(b));
}

}  // namespace shoplab
