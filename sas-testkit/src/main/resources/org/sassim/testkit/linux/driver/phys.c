// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The adapter's own phys: their links, their Broadcasts, and their control. */
#include <scsi/scsi_host.h>

#include "driver.h"

/* Broadcast (Change) and the two reserved ones that mean the same (table 8). */
#define LAST_RESERVED_CHANGE 2
#define RESET_PATIENCE (2 * HZ)

/* Phy event sources (table 37). */
#define INVALID_DWORD 1
#define DISPARITY_ERROR 2
#define LOSS_OF_DWORD_SYNC 3
#define RESET_PROBLEM 4

static void report_loss(struct sassim_lane *lane)
{
	if (!lane->is_reported)
		return;
	lane->is_reported = false;
	sas_phy_disconnected(&lane->phy);
	lane->phy.phy->negotiated_linkrate = SAS_LINK_RATE_UNKNOWN;
	sas_notify_phy_event(&lane->phy, PHYE_LOSS_OF_SIGNAL, GFP_NOIO);
}

static void report_change(struct sassim_lane *lane)
{
	if (lane->is_reported && lane->phy.oob_mode == SAS_OOB_MODE)
		sas_notify_port_event(&lane->phy, PORTE_BROADCAST_RCVD, GFP_NOIO);
}

static void link_up(struct sassim_lane *lane, const struct sassim_message *up)
{
	struct asd_sas_phy *phy = &lane->phy;
	__be64 attached = cpu_to_be64(up->address);

	if (memcmp(phy->attached_sas_addr, &attached, SAS_ADDR_SIZE))
		report_loss(lane);
	phy->linkrate = phy->phy->negotiated_linkrate = up->rate;
	lane->is_up = true;
	complete(&lane->is_back);
	if (lane->is_reported) {
		/* A Broadcast may have been missed during the reset. */
		report_change(lane);
		return;
	}
	spin_lock_irq(&phy->frame_rcvd_lock);
	phy->frame_rcvd_size = min_t(u32, up->length, sizeof(lane->frame));
	memcpy(lane->frame, sassim_data(up), phy->frame_rcvd_size);
	spin_unlock_irq(&phy->frame_rcvd_lock);
	memcpy(phy->attached_sas_addr, &attached, SAS_ADDR_SIZE);
	phy->oob_mode = up->flags & SASSIM_SATA ? SATA_OOB_MODE : SAS_OOB_MODE;
	lane->is_reported = true;
	sas_notify_phy_event(phy, PHYE_OOB_DONE, GFP_NOIO);
	sas_notify_port_event(phy, PORTE_BYTES_DMAED, GFP_NOIO);
}

void sassim_phy_news(struct sassim_host *host, const struct sassim_message *news)
{
	struct sassim_lane *lane = &host->lanes[news->phy];

	WRITE_ONCE(host->card->last_change, ktime_get_ns());
	if (news->type == SASSIM_LINK_UP) {
		link_up(lane, news);
	} else if (news->type == SASSIM_LINK_DOWN) {
		lane->is_up = false;
		if (!lane->is_resetting)
			report_loss(lane);
	} else if (news->code <= LAST_RESERVED_CHANGE) {
		report_change(lane);
	}
}

static struct sassim_request *new_request(struct asd_sas_phy *phy, u8 type, u8 code)
{
	struct sassim_request *request =
		sassim_new_request(type, sassim_host_of(phy->ha)->number, GFP_NOIO | __GFP_NOFAIL);

	request->message.phy = phy->id;
	request->message.code = code;
	return request;
}

static int order(struct asd_sas_phy *phy, struct sassim_request *request)
{
	return sassim_submit_and_wait(sassim_host_of(phy->ha)->card, request, false);
}

/* To libsas a reset would look like a pulled cable, so it hears of one only if that lasts. */
static int reset(struct asd_sas_phy *phy, u8 operation)
{
	struct sassim_host *host = sassim_host_of(phy->ha);
	struct sassim_lane *lane = &host->lanes[phy->id];
	int error;

	scsi_block_requests(host->shost);
	mutex_lock(&host->card->delivery);
	lane->is_resetting = true;
	reinit_completion(&lane->is_back);
	mutex_unlock(&host->card->delivery);

	error = order(phy, new_request(phy, SASSIM_PHY_CONTROL, operation));
	wait_for_completion_timeout(&lane->is_back, RESET_PATIENCE);

	mutex_lock(&host->card->delivery);
	lane->is_resetting = false;
	if (!lane->is_up)
		report_loss(lane);
	mutex_unlock(&host->card->delivery);
	scsi_unblock_requests(host->shost);
	return error;
}

/* A rate of zero stays as it is. */
static int set_rates(struct asd_sas_phy *phy, const struct sas_phy_linkrates *rates)
{
	struct sas_phy *shown = phy->phy;
	int slowest = rates->minimum_linkrate ?: shown->minimum_linkrate;
	int fastest = rates->maximum_linkrate ?: shown->maximum_linkrate;
	struct sassim_request *request;

	if (slowest < shown->minimum_linkrate_hw || fastest > shown->maximum_linkrate_hw ||
	    slowest > fastest)
		return -EINVAL;
	request = new_request(phy, SASSIM_PHY_CONTROL, SASSIM_PROGRAM_RATES);
	request->message.detail = shown->minimum_linkrate = slowest;
	request->message.rate = shown->maximum_linkrate = fastest;
	return order(phy, request) ?: reset(phy, SASSIM_LINK_RESET);
}

static int read_counter(struct asd_sas_phy *phy, u8 source, u32 *counter)
{
	struct sassim_request *request = new_request(phy, SASSIM_COUNT, source);
	u64 value = 0;
	int error;

	request->value = &value;
	error = sassim_submit_and_wait(sassim_host_of(phy->ha)->card, request, true);
	*counter = value;
	return error;
}

int sassim_control_phy(struct asd_sas_phy *phy, enum phy_func function, void *argument)
{
	struct sas_phy *shown = phy->phy;

	switch (function) {
	case PHY_FUNC_LINK_RESET:
	case PHY_FUNC_RELEASE_SPINUP_HOLD:
		return reset(phy, SASSIM_LINK_RESET);
	case PHY_FUNC_HARD_RESET:
		return reset(phy, SASSIM_HARD_RESET);
	case PHY_FUNC_DISABLE:
		return order(phy, new_request(phy, SASSIM_PHY_CONTROL, SASSIM_DISABLE));
	case PHY_FUNC_SET_LINK_RATE:
		return set_rates(phy, argument);
	case PHY_FUNC_GET_EVENTS:
		return read_counter(phy, INVALID_DWORD, &shown->invalid_dword_count) ?:
		       read_counter(phy, DISPARITY_ERROR, &shown->running_disparity_error_count) ?:
		       read_counter(phy, LOSS_OF_DWORD_SYNC, &shown->loss_of_dword_sync_count) ?:
		       read_counter(phy, RESET_PROBLEM, &shown->phy_reset_problem_count);
	default:
		return -EOPNOTSUPP;
	}
}
