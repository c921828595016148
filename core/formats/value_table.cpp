#include "formats/value_table.hpp"

#include <algorithm>

#include "base/notices.hpp"
#include "base/text.hpp"
#include "formats/headings.hpp"

namespace shoplab {
namespace {

/// Renames the column with the earliest of the `usual` headings, which are between commas.
void rename_usual(Csv& table, const std::string& own, const char* usual) {
    if (table.find_column(own)) return;
    for (const std::string& wanted : split(usual, ',')) {
        const auto found = std::ranges::find(
            table.header, wanted, [](const std::string& heading) { return join(words_in_heading(heading), " "); });
        if (found == table.header.end()) continue;
        if (own == "best_known")
            notice(table.place.at(table.header_line),
                   "the best-known values are taken from the column '" + *found + "'");
        *found = own;
        return;
    }
}

}  // namespace

void name_best_known_columns(Csv& table) {
    rename_usual(table, "instance",
                 "name,instance name,instances,path,file,file "
                 "name,filename,instanz,instancia,datei,fichier,archivo,nom,nombre,inst,problem,id");
    rename_usual(table, "best_known",
                 "best known,best known solution value,best known solution,best known value,best known "
                 "makespan,bks,bkv,best solution,"
                 "best value,best makespan,best ub,best upper bound,best,upper "
                 "bound,upperbound,ub,optimum,optimal,optimal value,opt,"
                 "bestwert,mejor,meilleur,makespan,cmax,c max,objective value,value");
    rename_usual(table, "n", "jobs,number of jobs,n jobs,num jobs");
    rename_usual(table, "m", "machines,number of machines,n machines,num machines");
    const std::size_t values = table.column("best_known");
    std::erase_if(table.rows, [&](const Csv::Row& row) {
        const std::string cell = lower_case(row.cells[values]);
        return cell.empty() || cell == "-" || cell == "na" || cell == "n/a" || cell == "#n/a" || cell == "?";
    });
    // A star marks a proven optimum.
    for (Csv::Row& row : table.rows) {
        if (row.cells[values].ends_with('*')) row.cells[values].pop_back();
    }
}

}  // namespace shoplab
