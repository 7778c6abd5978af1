// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Finds the shared memory, and makes a SCSI host of each adapter that the simulator offers. */
#include <linux/delay.h>
#include <linux/io.h>
#include <linux/kthread.h>
#include <linux/module.h>

#include "driver.h"

#define SHARED_BAR 2

/* Longer than a link takes to come back, and than libsas takes to react to it. */
#define QUIET_NS (500 * NSEC_PER_MSEC)
#define MOST_QUIET_WAITS 120

static struct scsi_transport_template *transport;

static struct scsi_host_template host_template = {
#ifdef LIBSAS_SHT_BASE
	LIBSAS_SHT_BASE
#else
	.module = THIS_MODULE,
	.name = DRV_NAME,
	.proc_name = DRV_NAME,
	.this_id = -1,
	.queuecommand = sas_queuecommand,
	.dma_need_drain = ata_scsi_dma_need_drain,
	.ioctl = sas_ioctl,
	.bios_param = sas_bios_param,
	.change_queue_depth = sas_change_queue_depth,
	.target_alloc = sas_target_alloc,
	.target_destroy = sas_target_destroy,
	.slave_alloc = sas_slave_alloc,
	.slave_configure = sas_slave_configure,
	.eh_device_reset_handler = sas_eh_device_reset_handler,
	.eh_target_reset_handler = sas_eh_target_reset_handler,
#endif
	.can_queue = 1024,
	.sg_tablesize = SG_ALL,
	.max_sectors = 2048,
	.track_queue_depth = 1,
};

static void describe_lane(struct sassim_host *host, int id, const struct sassim_phy *facts)
{
	struct sassim_lane *lane = &host->lanes[id];
	__be64 address = cpu_to_be64(facts->address);

	memcpy(lane->address, &address, SAS_ADDR_SIZE);
	lane->min_rate = facts->min_rate;
	lane->max_rate = facts->max_rate;
	init_completion(&lane->is_back);
	lane->phy.id = id;
	lane->phy.enabled = 1;
	lane->phy.iproto = SAS_PROTOCOL_ALL;
	lane->phy.role = PHY_ROLE_INITIATOR;
	lane->phy.sas_addr = lane->address;
	lane->phy.frame_rcvd = lane->frame;
	lane->phy.ha = &host->ha;
	host->ha.sas_phy[id] = &lane->phy;
	host->ha.sas_port[id] = &lane->port;
}

static int register_host(struct sassim_host *host)
{
	struct Scsi_Host *shost = scsi_host_alloc(&host_template, sizeof(void *));
	int error, id;

	if (!shost)
		return -ENOMEM;
	SHOST_TO_SAS_HA(shost) = &host->ha;
	shost->transportt = transport;
	shost->max_id = ~0;
	shost->max_lun = ~0;
	shost->max_cmd_len = 16;
	host->shost = shost;
	host->ha.shost = shost;
	error = scsi_add_host(shost, host->ha.dev);
	if (!error) {
		error = sas_register_ha(&host->ha);
		if (error)
			scsi_remove_host(shost);
	}
	if (error) {
		scsi_host_put(shost);
		return error;
	}
	for (id = 0; id < host->ha.num_phys; id++) {
		struct sassim_lane *lane = &host->lanes[id];
		struct sas_phy *phy = lane->phy.phy;

		phy->minimum_linkrate = phy->minimum_linkrate_hw = lane->min_rate;
		phy->maximum_linkrate = phy->maximum_linkrate_hw = lane->max_rate;
	}
	return 0;
}

int sassim_add_host(struct sassim_card *card, const struct sassim_message *hello)
{
	const struct sassim_phy *facts = (const void *)sassim_data(hello);
	int phys = hello->length / sizeof(*facts);
	struct device *dev = &card->pci->dev;
	struct sassim_host *host;
	int error, id;

	if (hello->code != SASSIM_VERSION || hello->adapter >= SASSIM_MOST_ADAPTERS)
		return -EPROTO;
	host = devm_kzalloc(dev, struct_size(host, lanes, phys), GFP_KERNEL);
	if (!host)
		return -ENOMEM;
	host->ha.sas_phy = devm_kcalloc(dev, phys, sizeof(void *), GFP_KERNEL);
	host->ha.sas_port = devm_kcalloc(dev, phys, sizeof(void *), GFP_KERNEL);
	if (!host->ha.sas_phy || !host->ha.sas_port)
		return -ENOMEM;
	host->card = card;
	host->number = hello->adapter;
	host->ha.sas_ha_name = DRV_NAME;
	host->ha.dev = dev;
	host->ha.sas_addr = host->lanes[0].address;
	host->ha.num_phys = phys;
	host->ha.strict_wide_ports = 1;
	for (id = 0; id < phys; id++)
		describe_lane(host, id, &facts[id]);
	error = register_host(host);
	if (!error)
		card->hosts[host->number] = host;
	return error;
}

/* Returns once no link has changed and no Broadcast has come for a while, and all is probed. */
void sassim_settle(struct sassim_card *card)
{
	int waits, number;

	for (waits = 0; waits < MOST_QUIET_WAITS; waits++) {
		u64 change = READ_ONCE(card->last_change);

		msleep(QUIET_NS / NSEC_PER_MSEC);
		for (number = 0; number < SASSIM_MOST_ADAPTERS && card->hosts[number]; number++)
			sas_drain_work(&card->hosts[number]->ha);
		wait_for_device_probe();
		if (READ_ONCE(card->last_change) == change)
			return;
	}
}

static void remove_card(struct pci_dev *pci)
{
	struct sassim_card *card = pci_get_drvdata(pci);
	int number;

	/* The thread runs on meanwhile, since a disk that is removed gets a flush. */
	for (number = SASSIM_MOST_ADAPTERS - 1; number >= 0; number--) {
		struct sassim_host *host = card->hosts[number];

		if (!host)
			continue;
		sas_unregister_ha(&host->ha);
		mutex_lock(&card->delivery);
		card->hosts[number] = NULL;
		mutex_unlock(&card->delivery);
		sas_remove_host(host->shost);
		scsi_host_put(host->shost);
	}
	if (card->thread)
		kthread_stop(card->thread);
	sassim_remove_streams(card);
	idr_destroy(&card->outstanding);
}

static int probe_card(struct pci_dev *pci, const struct pci_device_id *id)
{
	struct sassim_card *card = devm_kzalloc(&pci->dev, sizeof(*card), GFP_KERNEL);
	struct task_struct *thread;
	int error;

	if (!card)
		return -ENOMEM;
	/* The CPU copies the data, so libata's DMA mappings must never bounce. */
	error = pcim_enable_device(pci) ?: dma_set_mask_and_coherent(&pci->dev, DMA_BIT_MASK(64));
	if (error)
		return error;
	card->pci = pci;
	card->shared = devm_memremap(&pci->dev, pci_resource_start(pci, SHARED_BAR),
				     pci_resource_len(pci, SHARED_BAR), MEMREMAP_WB);
	if (IS_ERR(card->shared))
		return PTR_ERR(card->shared);
	init_waitqueue_head(&card->has_work);
	spin_lock_init(&card->lock);
	INIT_LIST_HEAD(&card->queue);
	idr_init(&card->outstanding);
	mutex_init(&card->delivery);
	pci_set_drvdata(pci, card);

	error = sassim_add_streams(card);
	if (error)
		return error;
	error = sassim_greet(card);
	if (!error) {
		thread = kthread_run(sassim_take_turns, card, DRV_NAME);
		error = PTR_ERR_OR_ZERO(thread);
		card->thread = error ? NULL : thread;
	}
	if (error)
		remove_card(pci);
	return error;
}

/* QEMU's ivshmem-plain. */
static const struct pci_device_id ids[] = { { PCI_DEVICE(0x1af4, 0x1110) }, {} };

static struct pci_driver card_driver = {
	.name = DRV_NAME,
	.id_table = ids,
	.probe = probe_card,
	.remove = remove_card,
	/* Commands and their output cross this device too, so it must stay. */
	.driver.suppress_bind_attrs = true,
};

static int __init sassim_init(void)
{
	int error;

	transport = sas_domain_attach_transport(&sassim_functions);
	if (!transport)
		return -ENOMEM;
	error = pci_register_driver(&card_driver);
	if (error)
		sas_release_transport(transport);
	return error;
}

static void __exit sassim_exit(void)
{
	pci_unregister_driver(&card_driver);
	sas_release_transport(transport);
}

module_init(sassim_init);
module_exit(sassim_exit);
MODULE_DESCRIPTION("The host adapters of sas-sim");
MODULE_LICENSE("Dual MIT/GPL");
