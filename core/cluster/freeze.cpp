#include "cluster/freeze.hpp"

#include <map>

#include "cluster/merge.hpp"
#include "io/document.hpp"
#include "io/file.hpp"

namespace shoplab {
namespace {

/// Copies instance files as the campaign read them. They keep their names, which name the instances.
class InstanceCopier {
public:
    InstanceCopier(const Campaign& campaign, std::filesystem::path folder) : folder_{std::move(folder)} {
        for (const Recipe& recipe : campaign.recipes) {
            if (recipe.origin.kind == Origin::Kind::file)
                texts_[std::filesystem::absolute(recipe.origin.source).lexically_normal()] = recipe.origin.text.get();
        }
    }

    /// The new form of an entry of the plan's `instances`.
    Node copy(const Node& entry) {
        if (entry.find("files") == nullptr) return entry;
        Node files = Node::list();
        for (const Node& file : entry.at("files").items()) files.push(Node::string(copy_file(file.as_text())));
        Node copied = Node::map({{"files", files}});
        if (const Node* prefix = entry.find("prefix")) copied.add("prefix", *prefix);
        return copied;
    }

private:
    std::string copy_file(const std::string& name) {
        const std::size_t part = texts_.contains(name) ? name.size() : name.rfind('#');
        const std::filesystem::path source = name.substr(0, part);
        const std::size_t number = parents_.emplace(source.parent_path(), parents_.size() + 1).first->second;
        const auto target = std::filesystem::path{"instances"} / std::to_string(number) / source.filename();
        write_file(folder_ / target, *texts_.at(source));
        return target.string() + name.substr(part);
    }

    std::filesystem::path folder_;
    std::map<std::filesystem::path, const std::string*> texts_;
    std::map<std::filesystem::path, std::size_t> parents_;
};

/// External programs are not copied, so they keep their working folder.
Node with_folders(const Node& algorithms, const Plan& plan) {
    Node list = Node::list();
    for (const Node& item : algorithms.one_or_more()) {
        const Entry& entry = plan.entries[list.items().size()];
        Node copy = entry.is_external() ? Node::map({{"folder", entry.program.at("folder")}}) : item;
        for (const Node& key : entry.is_external() ? item.keys() : std::vector<Node>{}) {
            if (key.as_text() != "folder") copy.add(key, item.at(key.as_text()));
        }
        list.push(std::move(copy));
    }
    return list;
}

}  // namespace

void freeze_campaign(const Campaign& campaign, const std::filesystem::path& folder) {
    const Plan& plan = campaign.plan;
    const Node original = parse_yaml(campaign.spec_text, Place::in(plan.name));
    InstanceCopier copier{campaign, folder};
    Node instances = Node::list();
    for (const Node& entry : plan.instances.items()) instances.push(copier.copy(entry));

    Node spec = Node::map({{"name", Node::string(plan.name)},
                           {"instances", instances},
                           {"algorithms", with_folders(original.at("algorithms"), plan)}});
    for (const Node& key : original.keys()) {
        if (key.as_text() == "published" || (key.as_text() == "best_known" && !plan.presentation.best_known.empty())) {
            spec.add(key, plan.presentation.to_node().at(key.as_text()));
        } else if (spec.find(key.as_text()) == nullptr) {
            spec.add(key, original.at(key.as_text()));
        }
    }
    write_file(folder / "spec.yaml", to_yaml(spec));

    const Campaign frozen = read_campaign(*campaign.catalog, folder / "spec.yaml", plan.budget_scale, Purpose::race);
    if (const std::string difference = plan_difference(frozen.plan, plan); !difference.empty())
        throw std::runtime_error{"the spec cannot be frozen: in its copy " + difference};
}

}  // namespace shoplab
