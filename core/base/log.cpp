#include "base/log.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_color_sinks.h>

#include <atomic>
#include <cstdio>

#include "base/text.hpp"

namespace shoplab {
namespace {

std::atomic<bool> has_passing_line{false};

void write(spdlog::level::level_enum level, std::string_view message) {
    static const auto logger = [] {
        auto made = spdlog::stderr_color_mt("shoplab");
        made->set_pattern("%Y-%m-%d %H:%M:%S %^%l%$: %v");
        return made;
    }();
    show_passing_line("");
    logger->log(level, spdlog::string_view_t{one_line(message)});
}

}  // namespace

void show_passing_line(const std::string& line) {
    if (has_passing_line.exchange(!line.empty()) || !line.empty()) std::fputs(("\r" + line + "\x1b[K").c_str(), stderr);
}

void log_info(std::string_view message) { write(spdlog::level::info, message); }
void log_warning(std::string_view message) { write(spdlog::level::warn, message); }
void log_error(std::string_view message) { write(spdlog::level::err, message); }

}  // namespace shoplab
